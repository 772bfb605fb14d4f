#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "formats/columns/column_map.hpp"

// The messages that show a user the --column option for their own headings.
namespace ndcl {

/// The first `most` of them in quotes, and how many more there are.
std::string listed_titles(const std::vector<std::string>& titles, std::size_t most);

struct IgnoredColumn {
  std::string title;
  bool holds_numbers = false;
};

/// Names the columns, says what was assumed for the fields that they may have held, and gives the options that would
/// use them. `settled` are fields that need no column, since an option gives them.
std::string describe_ignored(const ColumnMap& columns, const std::vector<IgnoredColumn>& ignored,
                             const std::vector<Field>& settled);

/// Why the columns are not complete, and how to complete them. `noun` is what the format calls a column.
std::string describe_incomplete(const ColumnMap& columns, std::string_view noun);

}  // namespace ndcl

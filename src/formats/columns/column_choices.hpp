#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "formats/records/schema.hpp"
#include "ndcl/io.hpp"

namespace ndcl {

/// One `--column FIELD=SOURCE`.
struct ColumnChoice {
  Table table;
  Field field;
  std::string name;  ///< FIELD, as it is given.
  std::string source;
  bool is_optional = false;  ///< A bare `id` is offered to every table, and those that lack its source pass it by.
  bool is_default = false;   ///< Another option implies it, for a table that has no such column.

  [[nodiscard]] std::string option() const;
};

/// Throws InputError for a field that is not known, or is named twice.
std::vector<ColumnChoice> parse_column_choices(const ReadOptions& options);

/// The option that gives the field this source, as it is typed in a shell.
std::string column_option(Table table, Field field, std::string_view source);

}  // namespace ndcl

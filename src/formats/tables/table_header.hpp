#pragma once

#include <optional>
#include <span>

#include "formats/columns/column_map.hpp"
#include "formats/tables/csv.hpp"

namespace ndcl {

/// A header is looked for among so many rows.
inline constexpr int most_title_rows = 50;
/// Of the rows that are skipped, so many get a warning of their own. A table may have a subtotal for every origin.
inline constexpr int most_skip_warnings = 20;

/// The separators that a text may have, the likeliest first.
std::string_view separators_of(const Source& source);

/// A row that may be the header of a table.
struct Header {
  ColumnMap columns;
  CsvReader rest;
  std::size_t offset;
};

/// Under each separator, the first row with all required headings. Of those, or of all rows, the best.
/// None if the text has no row.
std::optional<Header> find_header(const Source& source, Table table, std::span<const ColumnChoice> choices = {});

}  // namespace ndcl

#pragma once

#include <functional>

#include "formats/columns/column_notes.hpp"
#include "formats/tables/table_header.hpp"

namespace ndcl {

/// Makes a record of each row under a complete header. Rows of units, totals and remarks are skipped with a warning.
/// `notes` is null for a table that is no part of an instance.
void read_rows(const Source& source, Header header, const ReadOptions& options,
               const std::function<void(const Record&)>& take, ColumnNotes* notes);

}  // namespace ndcl

#pragma once

#include <vector>

#include "formats/records/record.hpp"
#include "ndcl/scenario.hpp"

namespace ndcl {

/// A direction or a truth value may stand in the cell `value` too.
Change to_change(const Record& record);

/// Version 0.1 ignored the columns for two-way arcs, sizes and service rules, so a table of changes may use their names
/// for something else. These are the ones that nothing shows to be meant, and each gets a warning.
std::vector<Field> columns_of_other_meaning(const Source& source, const Instance& instance, const ReadOptions& options);

}  // namespace ndcl

#pragma once

#include "formats/writing/written_table.hpp"
#include "ndcl/instance.hpp"
#include "ndcl/solution.hpp"

namespace ndcl {

/// Stands before a size's id in the heading of its column.
inline constexpr std::string_view size_column_prefix = "units_";

/// In the order of the design's open arcs.
WrittenTable open_arcs_table(const Instance& instance, const Design& design);
/// In the order of open_hubs().
WrittenTable open_hubs_table(const Instance& instance, const Design& design);

}  // namespace ndcl

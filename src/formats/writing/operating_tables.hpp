#pragma once

#include "formats/writing/written_table.hpp"
#include "ndcl/instance.hpp"
#include "ndcl/solution.hpp"

// The tables that add a design up: as a whole, by size, by node and destination, and by commodity.
namespace ndcl {

WrittenTable summary_table(const Instance& instance, const Design& design, std::optional<double> lower_bound);
WrittenTable units_table(const Instance& instance, const Design& design);
WrittenTable next_stops_table(const Instance& instance, const Design& design);
WrittenTable cost_shares_table(const Instance& instance, const Design& design);

}  // namespace ndcl

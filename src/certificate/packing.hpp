#pragma once

#include <map>

#include "certificate/problem.hpp"

namespace ndcl::proof {

/// An upper bound on what the copies that fit into one unit of the arc pay, at these prices by commodity.
/// It is the knapsack's value by dynamic programming, on at most `knapsack_cells` cells of capacity.
Ticks best_packing(const Problem& problem, int arc, const std::map<int, Ticks>& prices);

}  // namespace ndcl::proof

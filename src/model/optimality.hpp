#pragma once

#include <optional>

#include "model/numbers/exact.hpp"
#include "ndcl/instance.hpp"
#include "ndcl/solution.hpp"

// What a lower bound says about a design. Every "optimal" of solve and of what-if comes from judge().
namespace ndcl {

/// The least cost that a design can have, given that none is cheaper than `bound`.
Exact least_cost(const Instance& instance, double bound);

/// The bound that a solution states, given the exact cost of its design, if it has one. A double cannot hold every
/// cost, so an optimal solution whose bound is its cost, as nearly as a double can say, has that very cost as its
/// bound.
std::optional<Exact> stated_bound(const Instance& instance, const Solution& solution, const std::optional<Exact>& cost);

/// Whether a design of this cost is optimal by this bound: exactly where costs have a step, and else within the
/// instance's tolerance. Throws InternalError if the bound is above the cost.
bool judge(const Instance& instance, const Exact& cost, const Exact& bound);

}  // namespace ndcl

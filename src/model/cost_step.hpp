#pragma once

#include <optional>
#include <vector>

#include "ndcl/instance.hpp"

namespace ndcl {

/// A number of which every design's cost is a multiple: gcd(fixed and activation costs, gcd(unit costs) *
/// gcd(demands)). It is 0 if nothing costs anything, and none if the costs have no step.
std::optional<double> find_cost_step(const std::vector<Arc>& arcs, const std::vector<Commodity>& commodities);

}  // namespace ndcl

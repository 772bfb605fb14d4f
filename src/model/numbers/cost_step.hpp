#pragma once

#include <optional>
#include <vector>

#include "ndcl/instance.hpp"

namespace ndcl {

/// A number of which every design's cost is a multiple: gcd(fixed, activation, hub and unserved costs, gcd(unit and
/// handling costs) * gcd(demands)). It is 0 if nothing costs anything, and none if the costs have no step.
std::optional<double> find_cost_step(const Instance& instance);

}  // namespace ndcl

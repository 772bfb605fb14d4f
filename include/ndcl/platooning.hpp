#pragma once

#include "ndcl/instance.hpp"

namespace ndcl {

/// The cost if no two copies shared a unit: each takes its cheapest path and pays for its own units, however many
/// that makes. For trucks, that is driving alone. Infinite if a commodity has no path.
double cost_alone(const Instance& instance, int threads = 0);

}  // namespace ndcl

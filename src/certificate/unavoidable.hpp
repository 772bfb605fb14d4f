#pragma once

#include "certificate/problem.hpp"

namespace ndcl::proof {

/// The fixed cost that every design pays: on each arc, that of the units for the copies that have no way round it.
Ticks unavoidable_fixed_cost(const Problem& problem);

}  // namespace ndcl::proof

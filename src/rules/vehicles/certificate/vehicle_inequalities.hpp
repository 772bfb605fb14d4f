#pragma once

#include "certificate/inequality.hpp"

namespace ndcl::proof {

/// Both throw Refusal unless the instance has that row.
Inequality rebuild_kind(const Problem& problem, const BalanceDerivation& cut);
Inequality rebuild_kind(const Problem& problem, const SecondCapacityDerivation& cut);

}  // namespace ndcl::proof

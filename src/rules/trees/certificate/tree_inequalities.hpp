#pragma once

#include "certificate/inequality.hpp"

// Each throws Refusal unless the instance's routing trees prove it.
namespace ndcl::proof {

Inequality rebuild_kind(const Problem& problem, const ForkDerivation& cut);
Inequality rebuild_kind(const Problem& problem, const SingleTreeDerivation& cut);

}  // namespace ndcl::proof

#pragma once

#include "certificate/inequality.hpp"

namespace ndcl::proof {

/// Throws Refusal unless the instance has that limit.
Inequality rebuild_kind(const Problem& problem, const LayoutDerivation& cut);

}  // namespace ndcl::proof

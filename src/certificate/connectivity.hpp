#pragma once

#include "certificate/inequality.hpp"

// The inequalities that ask only that the built links hang together.
namespace ndcl::proof {

Inequality rebuild_kind(const Problem& problem, const ForestDerivation& cut);
Inequality rebuild_kind(const Problem& problem, const ArborescenceDerivation& cut);

}  // namespace ndcl::proof

#pragma once

#include "ndcl/instance.hpp"
#include "ndcl/solution.hpp"

namespace ndcl {

/// What check() says, without the time that it takes to price the design.
bool is_valid(const Instance& instance, const Design& design);

}  // namespace ndcl

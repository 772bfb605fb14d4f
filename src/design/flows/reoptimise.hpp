#pragma once

#include "design/routing/guide.hpp"
#include "runtime/budget.hpp"
#include "runtime/random.hpp"

namespace ndcl {

/// Sends the divisible demand the cheapest ways over what a complete routing has built, in whole copies. When the
/// budget ends, it makes do with the flows that it has. There is no plan if overload is left.
Plan reoptimise_flows(const Routing& routing, const Guide& guide, const DesignParameters& parameters, Random& random,
                      const Budget& budget);

}  // namespace ndcl

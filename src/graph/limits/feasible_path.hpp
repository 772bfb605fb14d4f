#pragma once

#include <string>

#include "graph/network.hpp"

// Whether a commodity can keep its limits at all, whatever that costs. The network must have limits.

namespace ndcl {

/// A path within the commodity's limits, with the fewest hops; empty if there is none. A node has at most one label for
/// each number of hops, so this needs no cap.
Path feasible_path(const Network& network, CommodityId commodity);

/// For a commodity with no such path: its limit, and the least that it could achieve. Empty if it has no path at all.
std::string explain_limits(const Network& network, CommodityId commodity);

}  // namespace ndcl

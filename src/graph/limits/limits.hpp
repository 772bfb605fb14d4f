#pragma once

#include "graph/network.hpp"

namespace ndcl {

/// Fills in the network's transits, limits and transit bounds from the stated instance, and removes from its domain the
/// arcs that no route within its limits can use. A limit that no simple route can reach is left out.
void apply_limits(Network& network);

}  // namespace ndcl

#pragma once

#include <string>

#include "graph/network.hpp"

namespace ndcl {

/// Clears `useful` on loops, on arcs too narrow for every commodity, and on arcs that no origin reaches or that
/// lead to no destination.
void prune_arcs(Network& network);

/// Says why a commodity has no path: there is none at all, or none wide enough.
std::string explain_no_path(const Network& network, int commodity);

}  // namespace ndcl

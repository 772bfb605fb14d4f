#pragma once

#include <string>

#include "graph/network.hpp"

namespace ndcl {

/// Removes from the domain the loops, the arcs with too little capacity for any commodity, and those that no origin
/// reaches or that lead to no destination.
void prune_arcs(Network& network);

/// Says why a commodity has no path: there is none at all, none with capacity enough, or none within its limits.
std::string explain_no_path(const Network& network, CommodityId commodity);

}  // namespace ndcl

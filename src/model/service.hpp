#pragma once

#include <vector>

#include "model/numbers/decimal.hpp"
#include "model/numbers/exact.hpp"
#include "ndcl/usage.hpp"

// What a design does about the service rules, exactly. Arcs and commodities that the instance lacks are passed over.

namespace ndcl {

/// Empty for a route with an index that the instance lacks.
std::vector<RouteStep> known_steps(const Instance& instance, const Route& route);

/// The times of the route's arcs, and the handling times of the nodes between them.
Exact exact_time(const Instance& instance, const Route& route);

/// The load that passes through a node.
struct NodeLoad {
  int node = 0;
  Wide load = 0;   ///< Scaled.
  Exact stated{};  ///< In the user's units, and never rounded.
};

/// For each hub that a route passes through, in the order of the nodes.
std::vector<NodeLoad> hub_loads(const Instance& instance, const Design& design);

/// What a hub that is passed costs, with its handling.
Exact cost_of_hub(const Instance& instance, const NodeLoad& hub);

}  // namespace ndcl

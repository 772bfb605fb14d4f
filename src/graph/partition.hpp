#pragma once

#include <vector>

#include "graph/network.hpp"
#include "runtime/random.hpp"

namespace ndcl {

/// The nodes in compact parts of about equal weight, by recursive bisection. Each draw has other borders.
struct Partition {
  Partition(const Network& network, const ByNode<double>& weights, int count, Random& random);

  std::vector<Excerpt> parts;
  ByNode<NodeId> local_nodes;  ///< Each node's number in its part.
  ByArc<ArcId> local_arcs;     ///< The same; none for an arc between two parts.
  ByArc<int> part_of;          ///< -1 for such an arc.
};

}  // namespace ndcl

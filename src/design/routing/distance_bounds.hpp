#pragma once

#include <vector>

#include "graph/distances.hpp"
#include "graph/network.hpp"

namespace ndcl {

/// What the capacity for a unit of load is worth: the link's fixed cost per unit of capacity, which falls to nothing as
/// one unit comes near to holding all the demand.
double capacity_rate(const Link& link, Load total_demand);

/// Lower bounds on what a unit of load costs between two nodes, if it pays the routing cost and a share of each link's
/// fixed cost per unit of capacity.
class DistanceBounds {
 public:
  DistanceBounds(const Digraphs& graphs, const Network& stated, bool reversed, const Deadline& deadline);
  /// Between these nodes, numbered from 0.
  DistanceBounds(const DistanceBounds& whole, const ByNode<NodeId>& nodes)
      : routing_(whole.routing_, nodes), building_(whole.building_, nodes) {}

  /// A function of the node from which one starts.
  [[nodiscard]] auto towards(NodeId to, float share) const {
    return [routing = routing_.towards(to), building = building_.towards(to), share](NodeId from) {
      return share > 0 ? routing(from) + share * building(from) : routing(from);
    };
  }
  [[nodiscard]] float between(NodeId from, NodeId to, float share) const { return towards(to, share)(from); }

 private:
  Distances routing_;
  Distances building_;
};

}  // namespace ndcl

#pragma once

#include <vector>

#include "graph/landmarks.hpp"
#include "graph/network.hpp"

namespace ndcl {

/// What the capacity for a unit of load is worth: the link's fixed cost per unit of capacity, which falls to nothing as
/// one unit comes near to holding all the demand.
double capacity_rate(const Link& link, Load total_demand);
/// That of all copies.
Load total_demand(const Network& network);

/// Lower bounds on the distance between any two nodes: a table for a small network, landmarks for a large one.
class Distances {
 public:
  /// All are 0.
  Distances() = default;
  /// If `reversed`, the arcs are read backwards. What the deadline cuts off is bounded by 0.
  Distances(const Digraphs& graphs, const ByArc<double>& lengths, bool reversed, const Deadline& deadline);

  /// A function of the node from which one starts.
  [[nodiscard]] auto towards(NodeId to) const {
    const float* const row = table_.empty() ? nullptr : &table_[to.number() * nodes_];
    return [this, row, to](NodeId from) {
      if (row != nullptr) return row[from.number()];
      if (nodes_ == 0) return 0.0F;
      return static_cast<float>(reversed_ ? landmarks_.distance(to, from) : landmarks_.distance(from, to));
    };
  }
  [[nodiscard]] float between(NodeId from, NodeId to) const { return towards(to)(from); }

 private:
  int nodes_ = 0;
  bool reversed_ = false;
  std::vector<float> table_;
  Landmarks landmarks_;
};

/// Lower bounds on what a unit of load costs between two nodes, if it pays the routing cost and a share of each link's
/// fixed cost per unit of capacity.
class DistanceBounds {
 public:
  DistanceBounds(const Digraphs& graphs, const Network& stated, bool reversed, const Deadline& deadline);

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

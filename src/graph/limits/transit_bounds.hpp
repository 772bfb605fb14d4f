#pragma once

#include <cstdint>

#include "graph/distances.hpp"
#include "model/transit.hpp"

namespace ndcl {

struct Network;

/// Lower bounds on the hops and the time between any two nodes, by which a search drops the paths that cannot arrive
/// within a limit. They are exact in floats, since times count in coarse steps, rounded down.
class TransitBounds {
 public:
  explicit TransitBounds(const Network& network);

  /// A function of a node and of what is left of the limits there. It is false only if no path gets from the node to
  /// the goal on that. If `reversed`, it reads the arcs backwards.
  [[nodiscard]] auto towards(NodeId goal, bool reversed) const {
    return [this, goal = public_node(goal), reversed](NodeId node, Transit left) {
      if (left.is_overdrawn()) return false;
      const NodeId from = reversed ? goal : public_node(node);
      const NodeId to = reversed ? public_node(node) : goal;
      return suffices(left, hops_.between(from, to), steps_.between(from, to));
    };
  }

  /// False only if no path from `origin` to `destination` passes from `tail` to `head` with this much left for the
  /// rest.
  [[nodiscard]] bool can_pass(NodeId origin, NodeId tail, NodeId head, NodeId destination, Transit left) const;

 private:
  [[nodiscard]] bool suffices(Transit left, float hops, float steps) const {
    return hops <= static_cast<float>(left.hops()) &&
           (!left.limits_time() || steps <= static_cast<float>(static_cast<std::int64_t>(left.time() >> step_bits_)));
  }
  /// The node itself, or the one that a private end is joined to.
  [[nodiscard]] NodeId public_node(NodeId node) const { return public_nodes_[node]; }

  ByNode<NodeId> public_nodes_;
  int step_bits_ = 0;  ///< A step is 2 to this power of scaled time.
  Distances hops_;
  Distances steps_;
};

}  // namespace ndcl

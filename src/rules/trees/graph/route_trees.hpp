#pragma once

#include <memory>
#include <vector>

#include "graph/network.hpp"

namespace ndcl {

/// A network's routing trees. One that has a single copy to route binds nothing, and is left out.
///
/// A tree has one arc at each node, its *next arc*: the one on the way to its root. The arcs at a private end belong to
/// no tree, so each copy may still stay unserved.
class RouteTrees {
 public:
  /// Null if there is no tree.
  static std::shared_ptr<const RouteTrees> of(const Network& network);

  [[nodiscard]] int count() const { return static_cast<int>(is_from_origin_.size()); }
  /// -1 for a commodity without a tree.
  [[nodiscard]] int tree_of(CommodityId id) const { return trees_[id]; }
  /// Whether one tree holds every commodity that needs a route.
  [[nodiscard]] bool is_single() const { return is_single_; }
  /// Whether the tree's routes run away from its root, in a network that the search may have reversed.
  [[nodiscard]] bool runs_outwards(const Network& network, int tree) const {
    return (is_from_origin_[tree] != 0) != network.is_reversed;
  }
  /// The node whose next arc this would be; none for an arc at a private end.
  [[nodiscard]] NodeId owner_of(const Network& network, int tree, ArcId id) const {
    const NetworkArc& arc = network.arcs[id];
    return std::max(arc.tail, arc.head) < first_private_ ? arc.from(runs_outwards(network, tree)) : NodeId();
  }

 private:
  ByCommodity<int> trees_;
  std::vector<std::uint8_t> is_from_origin_;
  NodeId first_private_;
  bool is_single_ = false;
};

}  // namespace ndcl

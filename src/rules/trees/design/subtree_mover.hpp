#pragma once

#include <vector>

#include "rules/trees/design/single_tree.hpp"
#include "rules/trees/design/subtree_parameters.hpp"
#include "runtime/random.hpp"

namespace ndcl {

/// Ruin and recreate on a single tree. A move cuts a few related subtrees loose, and hangs each in turn by its cheapest
/// way, from whichever of its nodes suits best. That moves or swaps nodes and subtrees, and rebuilds one from a new
/// root.
class SubtreeMover {
 public:
  SubtreeMover(const Network& network, const Stems& stems, SingleTree& tree, const SubtreeParameters& parameters,
               Random& random);

  /// Keeps the move unless it adds more than the threshold, and says so.
  bool move(double threshold);

 private:
  /// A way by which the subtree could hang. It begins at one of its own nodes, and passes only nodes without load.
  struct Label {
    double cost = 0;
    std::uint64_t search = 0;
    const Stem* arrival = nullptr;  ///< Null at the subtree's own node.
    NodeId from{};
  };
  struct Rise {
    double cost = 0;
    std::uint64_t search = 0;
  };

  void ruin();
  void cut(NodeId node);
  [[nodiscard]] NodeId related_to(NodeId node);
  /// False if no way costs less than the limit.
  bool hang(NodeId top, double limit);
  void list_roots(NodeId top);
  void scan(NodeId node);
  /// What the subtree's load adds from this node of another one to the root.
  double rise_from(NodeId node);

  const Network& network_;
  const Stems& stems_;
  SingleTree& tree_;
  const SubtreeParameters& parameters_;
  Random& random_;
  std::vector<NodeId> loose_;
  const Stem* forbidden_ = nullptr;
  bool may_merge_ = false;
  // Of the current search.
  std::uint64_t search_ = 0;
  NodeId top_;
  Load load_ = 0;
  Label best_;
  ByNode<Label> labels_;
  ByNode<Rise> rises_;
  std::vector<NodeId> roots_;
  std::vector<NodeId> climbed_;
  std::vector<std::pair<double, NodeId>> heap_;
  std::vector<const Stem*> way_;
};

}  // namespace ndcl

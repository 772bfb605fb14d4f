#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include "rules/trees/graph/route_trees.hpp"

namespace ndcl {

/// The load of one tree, among that of some pieces.
struct TreeLoad {
  int tree = 0;
  Load load = 0;
};

/// The arc that each tree takes at each node, as long as it has load there. Its size is that of the routes, however
/// many the trees are. A tree may fork for a moment, while its pieces move one by one.
class NextArcs {
 public:
  struct Entry {
    int tree = 0;
    ArcId arc{};
    Load load = 0;

    bool operator==(const Entry&) const = default;
  };

  /// The network must have trees.
  explicit NextArcs(const Network& network) : network_(&network), entries_(network.node_count) {}

  /// None if the tree has no load at the node.
  [[nodiscard]] ArcId at(int tree, NodeId node) const {
    const auto found = std::ranges::lower_bound(entries_[node], tree, {}, &Entry::tree);
    return found != entries_[node].end() && found->tree == tree ? found->arc : ArcId();
  }
  /// Another arc that the tree takes where it would take this one; or none.
  [[nodiscard]] ArcId rival(int tree, ArcId arc) const;
  [[nodiscard]] bool has_fork() const { return forks_ > 0; }
  [[nodiscard]] bool operator==(const NextArcs& other) const { return entries_ == other.entries_; }

  /// The amount may be negative.
  void add(int tree, ArcId arc, Load amount);
  /// Adds a path unless it would make its tree fork, and says so. A commodity without a tree always may.
  bool admit(CommodityId commodity, std::span<const ArcId> path, Load amount);

 private:
  const Network* network_;
  ByNode<std::vector<Entry>> entries_;  ///< In the order of their trees.
  int forks_ = 0;
};

/// Which arcs a path search may take for some pieces, so that all their trees stay trees.
class TreeFilter {
 public:
  TreeFilter(const Network& network, const NextArcs& next, std::span<const TreeLoad> trees)
      : network_(network), next_(next), trees_(trees) {}

  /// For the arcs from this node. One that is `free` may get another next arc, since all its load is being moved.
  void enter(NodeId node, bool is_free) {
    forced_ = {};
    is_blocked_ = runs_outwards_ = false;
    for (const auto [tree, load] : trees_) {
      if (network_.trees->runs_outwards(network_, tree)) {
        runs_outwards_ = true;
      } else if (const ArcId own = is_free ? ArcId() : next_.at(tree, node); own.exists()) {
        is_blocked_ = is_blocked_ || (forced_.exists() && own != forced_);
        forced_ = own;
      }
    }
  }
  /// Whether a tree has its next arc there, which is then an open one.
  [[nodiscard]] bool is_forced() const { return forced_.exists(); }
  [[nodiscard]] bool allows(ArcId arc) const {
    if (is_forced() && (is_blocked_ || arc != forced_)) return !network_.trees->owner_of(network_, 0, arc).exists();
    return !runs_outwards_ || std::ranges::none_of(trees_, [&](const TreeLoad& one) {
      return network_.trees->runs_outwards(network_, one.tree) && next_.rival(one.tree, arc).exists();
    });
  }

 private:
  const Network& network_;
  const NextArcs& next_;
  std::span<const TreeLoad> trees_;
  ArcId forced_;
  bool is_blocked_ = false;
  bool runs_outwards_ = false;
};

}  // namespace ndcl

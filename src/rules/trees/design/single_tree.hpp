#pragma once

#include <optional>
#include <span>
#include <vector>

#include "design/routing/plan.hpp"
#include "design/routing/search_network.hpp"
#include "rules/layout/design/layout_penalty.hpp"

namespace ndcl {

/// A direction of travel, with all that prices a load on it.
struct Stem {
  Link link{};
  double unit_cost = 0;
  double least = 0;  ///< What the smallest load costs at least.
  ArcId arc{};
  LinkId id{};
  NodeId head{};
  const Stem* opposite = nullptr;

  [[nodiscard]] double cost(Load load) const {
    return unit_cost * static_cast<double>(load) + link.install_for(load).cost;
  }
};

/// The arcs of the domain from each node, the cheapest first.
class Stems {
 public:
  explicit Stems(const SearchNetwork& searched);
  Stems(const Stems&) = delete;
  Stems& operator=(const Stems&) = delete;
  ~Stems() = default;

  [[nodiscard]] std::span<const Stem> from(NodeId node) const { return stems_[node]; }
  [[nodiscard]] const Stem* of(ArcId arc) const { return by_arc_[arc]; }
  /// The most that any of a node's arcs can carry.
  [[nodiscard]] Load largest_load(NodeId node) const { return largest_loads_[node]; }

 private:
  ByNode<std::vector<Stem>> stems_;
  ByArc<const Stem*> by_arc_;
  ByNode<Load> largest_loads_;
};

/// A design in which one tree leads every commodity to its root. It holds each node's next arc and load, and no paths,
/// so a subtree moves in a time that does not grow with its size.
///
/// Subtrees can be cut loose and hung elsewhere. A node without load is in no subtree. Changes stand until they are
/// committed or rolled back. Overload and broken limits of the layout pay a penalty.
class SingleTree {
 public:
  struct Vertex {
    const Stem* stem = nullptr;  ///< Null for the root, for that of a loose subtree, and without load.
    Load load = 0;
    double cost = 0;  ///< Of its stem, without the penalty.
    NodeId child{};
    NodeId sibling{};
  };

  /// The pieces must be complete, and form the tree.
  SingleTree(const Network& network, const Stems& stems, const Pieces& pieces);

  [[nodiscard]] NodeId root() const { return root_; }
  [[nodiscard]] const Vertex& operator[](NodeId node) const { return vertices_[node]; }
  [[nodiscard]] double cost() const { return totals_.cost; }
  [[nodiscard]] int overloaded() const { return totals_.overloaded; }
  [[nodiscard]] bool is_feasible() const { return overloaded() == 0 && (!built_ || built_->faults() == 0); }
  /// Of the cost and the penalties, since the last commit.
  [[nodiscard]] double change() const { return totals_.cost - committed_.cost + penalty_change_; }

  [[nodiscard]] double overload_penalty(Load load, Load most) const {
    return load > most ? weight_ * static_cast<double>(load - most + surcharge_) : 0;
  }
  /// With the penalty for overload.
  [[nodiscard]] double price(const Stem& stem, Load load) const {
    return stem.cost(load) + overload_penalty(load, stem.link.max_load());
  }
  [[nodiscard]] double price(const Vertex& vertex) const {
    return vertex.cost + overload_penalty(vertex.load, vertex.stem->link.max_load());
  }
  /// What the layout's penalty adds for a load on an arc that has none.
  [[nodiscard]] double layout_price(const Stem& stem, Load load) const {
    return built_ && load > stem.link.existing() ? layout_->of_building(*built_, stem.id) : 0;
  }
  void set_penalty(double weight, Load surcharge) {
    weight_ = weight;
    surcharge_ = surcharge;
  }
  void adapt_layout(double tolerance, double pace) {
    if (built_) layout_->adapt(*built_, tolerance, pace);
  }

  /// The node must have a stem.
  void cut(NodeId node);
  /// Makes a node of a loose subtree its root, by turning the arcs above it round.
  void reroot(NodeId node);
  /// Hangs a loose subtree by an arc from its root. If the head had no load, it is the new root.
  void hang(NodeId node, const Stem& stem);
  void commit();
  void roll_back();

  /// Remembers the committed tree, in a time proportional to what has changed since the last call.
  void save();
  /// Those of the saved tree.
  [[nodiscard]] Pieces pieces() const;

 private:
  struct Totals {
    double cost = 0;
    int overloaded = 0;
  };

  Vertex& edit(NodeId node);
  /// Adds the price of the vertex's stem at its load to the totals, or takes it off.
  void account(Vertex& vertex, int sign);
  void unlink(NodeId node);
  void link(NodeId node, const Stem& stem);
  /// From the node to its root.
  void add_load(NodeId node, Load amount);
  void set_built(const Vertex& vertex, bool is_there);

  const Network& network_;
  NodeId root_;
  ByNode<Vertex> vertices_;
  std::optional<BuiltLinks> built_;
  std::optional<LayoutPenalty> layout_;
  double weight_ = 0;
  Load surcharge_ = 0;
  Totals totals_;
  Totals committed_;
  double penalty_change_ = 0;
  std::vector<std::pair<NodeId, Vertex>> edited_;
  ByNode<std::uint8_t> is_edited_;
  ByNode<const Stem*> saved_;
  MemberSet<NodeId> unsaved_;
};

}  // namespace ndcl

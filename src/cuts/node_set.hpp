#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "cuts/fractional_point.hpp"
#include "runtime/random.hpp"

namespace ndcl {

/// What crosses the border of a node set in one direction. With `reversed`, arcs and commodities are read backwards.
struct Border {
  std::span<const NodeId> nodes{};
  bool reversed = false;
  /// Whether what enters the set counts as leaving it too. One arc then stands for both of a shared link.
  bool both_ways = false;
  std::vector<ArcId> leaving{};  ///< Arcs over built links only, like `returning`.
  std::vector<ArcId> returning{};
  std::vector<CommodityId> commodities{};  ///< Sorted.
  Load demand = 0;
};

/// A node set that walks over the fractional design in search of tight borders.
/// The parts into which the rewriting has split a node come and go together, since the arcs between them are never
/// short.
class NodeSet {
 public:
  explicit NodeSet(const FractionalPoint& point);

  /// With `both_ways`, its borders count what crosses in either direction.
  void assign(std::span<const NodeId> nodes, bool both_ways);
  void assign_node(NodeId node, bool both_ways);
  /// The node must be outside.
  void add(NodeId node) { toggle_parts(node); }
  /// Adds or drops one node: the best of up to `most_candidates` random ones. False if there is none.
  bool step(Random& random, bool reversed, double drop_chance, int most_candidates);

  [[nodiscard]] const std::vector<NodeId>& nodes() const { return nodes_; }
  [[nodiscard]] bool has(NodeId node) const { return inside_[node] != 0; }
  [[nodiscard]] bool counts_both_ways() const { return border_.both_ways; }
  /// In stated nodes.
  [[nodiscard]] int size() const { return size_; }
  /// Of the set and the way in which its border is read.
  [[nodiscard]] std::uint64_t digest(bool reversed) const {
    return digest_ + (border_.both_ways ? 2 : reversed ? 1 : 0);
  }
  /// The built capacity across the border less the demand rounded up, in typical units. Below 0 suggests a cut.
  [[nodiscard]] double slack(bool reversed) const;
  const Border& border(bool reversed);
  /// Counted since the start, in rough nanoseconds.
  [[nodiscard]] double work() const { return work_; }

 private:
  struct Crossing {
    double units = 0;
    double capacity = 0;
    double demand = 0;  ///< Less the existing capacity.
    double existing = 0;
  };

  void toggle(NodeId node);
  /// Toggles the node, and those of its fellow parts that are on its side. `toggled_` then lists them.
  void toggle_parts(NodeId node);
  [[nodiscard]] NodeId random_neighbour(NodeId node, Random& random) const;

  const FractionalPoint& point_;
  const Network& network_;
  Buckets<NodeId, NodeId> parts_;  ///< By stated node.
  std::vector<NodeId> nodes_;
  std::vector<NodeId> toggled_;
  int size_ = 0;
  ByNode<std::uint8_t> inside_;
  std::array<Crossing, 2> crossing_{};  ///< Outwards, then inwards.
  std::uint64_t digest_ = 0;
  Border border_;
  double work_ = 0;
};

}  // namespace ndcl

#pragma once

#include <span>
#include <vector>

#include "graph/shortest_paths.hpp"

namespace ndcl {

/// The arcs from the few nodes that have far more than the others, such as hubs with their spokes. A search that
/// scanned them all would take as long as one through the whole network.
///
/// Most lead nowhere cheaply. So they are sorted by their *detour*: their own rate, and the least one from their head.
class Fans {
 public:
  struct Spoke {
    double detour = 0;
    int position = 0;
  };

  /// A node with fewer arcs is scanned in less time than anything else would save.
  static constexpr int smallest = 500;
  /// Whether a node of this degree has one. In a network that is dense all over, none has.
  static bool is_fan(double degree, double mean_degree) { return degree >= smallest && degree >= 50 * mean_degree; }

  Fans() = default;
  /// The rates are by arc, and no commodity pays less.
  Fans(const Digraph& graph, const ByArc<double>& least_rates);

  [[nodiscard]] bool has(NodeId node) const { return !places_.empty() && places_[node] >= 0; }
  [[nodiscard]] std::span<const Spoke> by_detour(NodeId node) const { return fans_[places_[node]].by_detour; }
  /// The positions of the fan's arcs to this head.
  [[nodiscard]] std::span<const int> between(NodeId node, NodeId head) const;

 private:
  struct Fan {
    std::vector<Spoke> by_detour;
    std::vector<int> by_head;
  };

  const Digraph* graph_ = nullptr;
  ByNode<int> places_;
  std::vector<Fan> fans_;
};

}  // namespace ndcl

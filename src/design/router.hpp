#pragma once

#include <cstdint>
#include <limits>
#include <span>
#include <vector>

#include "design/guide.hpp"
#include "design/routing.hpp"

namespace ndcl {

/// How a move wants closed arcs to be treated.
struct Tariff {
  float trust = 1;        ///< How much of the guide's discount a closed arc gets.
  bool all_arcs = false;  ///< Whether arcs outside the guide's core may be opened.
  float haste = 1;        ///< Above 1, the search heads for the target and may miss the best path.
  int barred = -1;        ///< An arc that may not get another unit.
  int offered = -1;       ///< An arc that is free to open.
};

/// A* for the path of least marginal cost. It gives up at a limit, so its work depends on the detour that a move
/// can afford and not on the size of the network.
class Router {
 public:
  static constexpr float no_limit = std::numeric_limits<float>::max();

  explicit Router(const Network& network) : labels_(network.node_count) {}

  /// False if no path for the gap costs less than the limit.
  bool find(const Routing& routing, const Guide& guide, const Routing::Gap& gap, const Tariff& tariff, float limit);
  [[nodiscard]] std::span<const int> path() const { return path_; }

 private:
  struct Label {
    float cost = 0;
    std::uint32_t search = 0;
    int arc = 0;
    int tail = 0;
  };

  void push(float estimate, int node);
  std::uint64_t pop();

  std::vector<Label> labels_;
  std::vector<std::uint64_t> heap_;  ///< The bits of a non-negative estimate, then the node: they sort as integers.
  std::vector<int> path_;
  std::uint32_t search_ = 0;
};

}  // namespace ndcl

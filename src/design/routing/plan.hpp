#pragma once

#include <limits>
#include <vector>

#include "graph/network.hpp"
#include "ndcl/solution.hpp"

namespace ndcl {

/// A path for each copy of each commodity that needs one, in the order of the commodities. An empty path is missing.
using Paths = ByCopy<Path>;

/// A feasible routing and its cost, or none.
struct Plan {
  Paths paths{};
  double cost = std::numeric_limits<double>::infinity();

  [[nodiscard]] bool exists() const { return cost < std::numeric_limits<double>::infinity(); }
};

/// The commodity of each copy.
ByCopy<CommodityId> copy_commodities(const Network& network);

/// Gives each copy the path of its commodity.
Paths for_each_copy(const Network& network, const ByCommodity<Path>& by_commodity);

/// Opens just the units that the paths need, and merges the copies that share a path.
Design to_design(const Network& network, const Paths& paths);

/// The routes of a design without their cycles. A route that is broken, too large for a link, or beyond its limits is
/// left out.
Paths to_paths(const Network& network, const Design& design);

/// Cuts the cycles out of walks.
class CycleCutter {
 public:
  explicit CycleCutter(const Network& network) : network_(network), reached_at_(network.node_count, -1) {}

  /// Calls dropped(arc) for each arc that goes.
  template <class Dropped>
  void cut(Path& walk, const Dropped& dropped) {
    if (walk.empty()) return;
    const NodeId start = network_.arcs[walk.front()].tail;
    reached_at_[start] = 0;
    int size = 0;
    for (const ArcId arc : walk) {
      const NodeId head = network_.arcs[arc].head;
      if (reached_at_[head] < 0) {
        walk[size++] = arc;
        reached_at_[head] = size;
        continue;
      }
      dropped(arc);
      while (size > reached_at_[head]) {
        reached_at_[network_.arcs[walk[--size]].head] = -1;
        dropped(walk[size]);
      }
    }
    walk.resize(size);
    reached_at_[start] = -1;
    for (const ArcId arc : walk) reached_at_[network_.arcs[arc].head] = -1;
  }

 private:
  const Network& network_;
  ByNode<int> reached_at_;
};

}  // namespace ndcl

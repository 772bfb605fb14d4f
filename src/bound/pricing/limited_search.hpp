#pragma once

#include <cstdint>
#include <functional>

#include "graph/limits/label_search.hpp"
#include "graph/shortest_paths.hpp"

namespace ndcl {

/// One thread's search for a commodity's shortest path within its limits, once the shortest of all has broken them.
///
/// It is A* with labels. Where that needs many, it puts a price on the broken limit, as Handler and Zang (1980) do.
/// The distances at the best price are far better estimates, since they know what it costs to save time.
class LimitedSearch {
 public:
  struct Query {
    CommodityId commodity{};
    std::function<double(int)> length;    ///< Of the arc at a position of the search's graph.
    std::function<double(NodeId)> ahead;  ///< No way from the node to the goal is shorter.
    double shortest = 0;                  ///< The length of the path that breaks the limits,
    Transit transit{};                    ///< and what it takes.
    std::int64_t most_labels = 0;
  };

  /// If `reversed`, it searches from the destination.
  LimitedSearch(const Network& network, const Digraphs& graphs, bool reversed);

  /// Returns the length of the shortest path within the limits, or a lower bound on it if the labels run out.
  /// `path` is empty or keeps the limits, and has the length `known`. It becomes the best path found.
  double find(const Query& query, double known, Path& path);
  /// In rough nanoseconds, since the last call.
  double take_work() { return std::exchange(work_, 0); }

 private:
  /// A path's length, and its use of the limit that has a price.
  struct Point {
    double length = 0;
    double use = 0;
  };

  struct PricedLength {
    double operator()(int position, NodeId tail, NodeId head) const;
    const LimitedSearch* search = nullptr;
    double length_share = 1;
  };

  [[nodiscard]] double use_of(Transit transit) const {
    return static_cast<double>(prices_time_ ? transit.time() : transit.hops());
  }
  /// Returns the least estimate that is left.
  double set_labels(Transit grain, std::int64_t most_labels);
  void find_price();
  /// The shortest path where a unit of the resource costs `price_`. It leaves its distances to the goal behind.
  Point probe(double length_share);
  /// `found_` must run from the goal to the start.
  void take_found(double length);

  const Network& network_;
  bool reversed_;
  const Digraph& graph_;
  const Digraph& opposite_;
  LabelSearch labels_;
  ShortestPaths<PricedLength> from_goal_;
  ByNode<double> nearer_;  ///< How much nearer to the goal than the start a node is, at the price; 0 if it is not.
  Path found_;
  double work_ = 0;

  const Query* query_ = nullptr;
  Path* path_ = nullptr;
  double best_ = 0;
  bool prices_time_ = false;
  double price_ = 0;
  double radius_ = 0;  ///< The start's distance at the price.
};

}  // namespace ndcl

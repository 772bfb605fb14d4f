#pragma once

#include <algorithm>
#include <cstdint>
#include <functional>
#include <limits>
#include <utility>
#include <vector>

#include "model/transit.hpp"

namespace ndcl {

/// The labels of a resource-constrained shortest path search, in the order of A*. The caller owns the graph: it takes
/// the next label, and extends it over the arcs from its node. Nodes and arcs are whatever numbers it likes.
///
/// One object serves search after search without allocating, which Boost's r_c_shortest_paths cannot do.
class LabelSearch {
 public:
  /// A path from the source.
  struct Label {
    Transit left{};  ///< Of the limits.
    double cost = 0;
    int node = 0;
    int arc = -1;
    int parent = -1;
    int rival = -1;  ///< The next label at the same node, or `dominated`.
  };

  /// A dearer label at a node is kept only if it has more than `grain` more left, so with a grain the search is a
  /// heuristic that needs few labels.
  void start(int nodes, int source, int target, Transit limits, Transit grain = {}) {
    for (const Label& label : labels_) first_[label.node] = -1;
    if (std::ssize(first_) < nodes) first_.resize(nodes, -1);
    labels_.assign(1, {.left = limits, .node = source});
    heap_.assign(1, {0, 0});
    first_[source] = 0;
    target_ = target;
    grain_ = grain;
    arrival_ = -1;
    taken_ = compared_ = 0;
  }

  /// Takes the label with the least estimate. False if there is none below the limit.
  bool advance(double limit) {
    while (least_estimate() < limit) {
      current_ = heap_.front().second;
      std::ranges::pop_heap(heap_, std::greater<>());
      heap_.pop_back();
      if (labels_[current_].rival == dominated) continue;
      ++taken_;
      return true;
    }
    return false;
  }

  [[nodiscard]] Label current() const { return labels_[current_]; }

  /// Extends the current label. Returns whether that reaches the target, which the caller must then do only with less.
  bool extend(int arc, int node, double cost, Transit left, double estimate) {
    const int index = static_cast<int>(labels_.size());
    if (node == target_) {
      arrival_ = index;
      labels_.push_back({left, cost, node, arc, current_});
      return true;
    }
    for (int* link = &first_[node]; *link >= 0; ++compared_) {
      Label& rival = labels_[*link];
      if (rival.cost <= cost && left.fits_in(rival.left + grain_)) return false;
      if (cost <= rival.cost && rival.left.fits_in(left)) {
        *link = std::exchange(rival.rival, dominated);
      } else {
        link = &rival.rival;
      }
    }
    labels_.push_back({left, cost, node, arc, current_, std::exchange(first_[node], index)});
    heap_.emplace_back(estimate, index);
    std::ranges::push_heap(heap_, std::greater<>());
    return false;
  }

  /// Of the labels that are still to be taken.
  [[nodiscard]] double least_estimate() const {
    return heap_.empty() ? std::numeric_limits<double>::infinity() : heap_.front().first;
  }
  [[nodiscard]] std::int64_t taken() const { return taken_; }
  /// In rough nanoseconds, without the caller's own.
  [[nodiscard]] double work() const {
    return 40 * static_cast<double>(labels_.size()) + 3 * static_cast<double>(compared_);
  }

  [[nodiscard]] bool has_arrived() const { return arrival_ >= 0; }
  /// Calls visit(arc) for the last path that has reached the target, from its end to its start.
  template <class Visit>
  void trace(const Visit& visit) const {
    for (int at = arrival_; at > 0; at = labels_[at].parent) visit(labels_[at].arc);
  }

 private:
  static constexpr int dominated = -2;

  std::vector<Label> labels_;
  std::vector<std::pair<double, int>> heap_;
  std::vector<int> first_;  ///< By node: its newest label, or -1.
  Transit grain_;
  int target_ = 0;
  int current_ = 0;
  int arrival_ = -1;
  std::int64_t taken_ = 0;
  std::int64_t compared_ = 0;
};

/// A grain with which a node keeps at most this many labels for each number of hops.
inline Transit grain_of(Transit limits, int labels) { return {0, limits.limits_time() ? limits.time() / labels : 0}; }

}  // namespace ndcl

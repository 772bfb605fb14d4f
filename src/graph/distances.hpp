#pragma once

#include <vector>

#include "graph/landmarks.hpp"

namespace ndcl {

/// Lower bounds on the distance between any two nodes: a table for a small network, landmarks for a large one.
/// A table has no rows for the private ends, so it bounds every distance to one by 0.
class Distances {
 public:
  /// All are 0.
  Distances() = default;
  /// If `reversed`, the arcs are read backwards. What the deadline cuts off is bounded by 0.
  Distances(const Digraphs& graphs, const ByArc<double>& lengths, bool reversed, const Deadline& deadline);
  /// Between these nodes, which must be in order, numbered from 0.
  Distances(const Distances& whole, const ByNode<NodeId>& nodes);

  /// A function of the node from which one starts.
  [[nodiscard]] auto towards(NodeId to) const {
    const float* const row = to.number() >= tabled_ ? nullptr : &table_[static_cast<std::size_t>(to.number()) * nodes_];
    return [this, row, to](NodeId from) {
      if (row != nullptr) return row[from.number()];
      if (!has_landmarks_) return 0.0F;
      return static_cast<float>(reversed_ ? landmarks_.distance(to, from) : landmarks_.distance(from, to));
    };
  }
  [[nodiscard]] float between(NodeId from, NodeId to) const { return towards(to)(from); }

 private:
  int nodes_ = 0;
  int tabled_ = 0;  ///< The nodes that have a row.
  bool has_landmarks_ = false;
  bool reversed_ = false;
  std::vector<float> table_;
  Landmarks landmarks_;
};

}  // namespace ndcl

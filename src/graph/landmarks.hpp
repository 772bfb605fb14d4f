#pragma once

#include <algorithm>
#include <array>
#include <vector>

#include "model/index.hpp"
#include "runtime/deadline.hpp"

namespace ndcl {

struct Digraphs;

/// Lower bounds on all distances by the triangle inequality, in memory proportional to the nodes.
/// Lengths are rounded down to whole multiples of a power of two, so the bounds are consistent without round-off.
class Landmarks {
 public:
  static constexpr int count = 16;

  /// Nodes that are far apart.
  static std::vector<NodeId> choose(const Digraphs& graphs, const ByArc<double>& lengths, const Deadline& deadline);

  /// Landmarks that the deadline cuts off only weaken the bounds.
  void measure(const Digraphs& graphs, const std::vector<NodeId>& nodes, const ByArc<double>& lengths,
               const Deadline& deadline);

  /// The same bounds between these nodes, numbered from 0.
  [[nodiscard]] Landmarks among(const ByNode<NodeId>& nodes) const {
    Landmarks part;
    part.step_ = step_;
    part.rows_.reserve(nodes.size());
    for (const NodeId node : nodes) part.rows_.push_back(rows_[node]);
    return part;
  }

  [[nodiscard]] double distance(NodeId from, NodeId to) const {
    const float* here = rows_[from].steps.data();
    const float* there = rows_[to].steps.data();
    float most = 0;
#pragma omp simd reduction(max : most)
    for (int index = 0; index < 2 * count; ++index)
      most = most > here[index] - there[index] ? most : here[index] - there[index];
    return most * step_;
  }

 private:
  /// For each landmark, the distance to it and minus the distance from it.
  struct alignas(64) Row {
    std::array<float, std::size_t{2} * count> steps;
  };

  ByNode<Row> rows_;
  double step_ = 1;
};

}  // namespace ndcl

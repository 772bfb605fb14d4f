#pragma once

#include <memory>
#include <vector>

#include "ndcl/instance.hpp"

namespace ndcl {

/// Numbered points, searched by their distance on the globe or in the plane.
class PointIndex {
 public:
  explicit PointIndex(bool is_geographic);
  PointIndex(const PointIndex&) = delete;
  PointIndex& operator=(const PointIndex&) = delete;
  ~PointIndex();

  void insert(Position point, int number);
  void remove(Position point, int number);
  /// The numbers of so many points, or of all, the nearest first.
  [[nodiscard]] std::vector<int> nearest(Position point, int count) const;

 private:
  struct Tree;

  std::unique_ptr<Tree> tree_;
  bool is_geographic_;
};

}  // namespace ndcl

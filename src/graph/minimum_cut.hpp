#pragma once

#include <cstdint>
#include <vector>

namespace ndcl {

struct WeightedArc {
  int tail = 0;
  int head = 0;
  std::int64_t weight = 0;
};

/// The smallest source side of a minimum cut between two different nodes.
std::vector<int> minimum_cut(int nodes, const std::vector<WeightedArc>& arcs, int source, int sink);

}  // namespace ndcl

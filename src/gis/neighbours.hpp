#pragma once

#include <span>
#include <utility>
#include <vector>

#include "ndcl/instance.hpp"

namespace ndcl {

/// Each point with its `count` nearest. Where that leaves parts apart, the shortest pairs that join them are added.
/// The pairs are sorted, and each has its lower index first.
std::vector<std::pair<int, int>> neighbouring_pairs(std::span<const Position> points, int count, bool is_geographic);

}  // namespace ndcl

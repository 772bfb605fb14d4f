#pragma once

#include <vector>

#include "graph/network.hpp"
#include "runtime/deadline.hpp"

namespace ndcl {

/// Whether each commodity's path is the only simple one that is wide enough for it. False if the deadline passes.
/// It stops at the first other path, which in most networks takes next to no time.
bool are_only_paths(const Network& network, const std::vector<std::vector<int>>& paths, const Deadline& deadline);

}  // namespace ndcl

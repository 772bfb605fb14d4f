#pragma once

#include <vector>

#include "ndcl/io.hpp"

namespace ndcl {

/// Follows the option `trees`. The commodities' ends must be among the nodes.
void name_trees(std::vector<Commodity>& commodities, const std::vector<Node>& nodes, const ReadOptions& options);

}  // namespace ndcl

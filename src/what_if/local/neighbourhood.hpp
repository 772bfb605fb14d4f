#pragma once

#include <set>
#include <vector>

#include "what_if/local/draft_design.hpp"

// The nodes near a scenario's changes.
namespace ndcl {

/// Those that a region needs in order to see every change: the ends of the changed arcs and a way between them, the
/// neighbours of the changed nodes, and the whole routes that may have to be given up.
std::set<int> core_of(const DraftDesign& draft);

/// These nodes and the nearest others, up to `count` in all. There are fewer if no more can be reached.
std::vector<int> nodes_around(const DraftDesign& draft, const std::set<int>& centre, std::size_t count);

}  // namespace ndcl

#pragma once

#include <span>
#include <string>
#include <vector>

#include "design/routing/trial.hpp"
#include "runtime/random.hpp"

// A piece of a tree cannot move alone, since the others would hold it to the same arcs. So its subtree moves with it.
namespace ndcl {

/// If the piece has a tree, removes one of that tree's subtrees, from where it hangs to the root. It hangs by the arc
/// at the place `at` of the piece's path, or by one further from the root within `around`. False without a tree.
bool remove_subtree(Trial& trial, Trial::Subpath around, int at, Random& random);

/// For a committed path that has made its tree fork: takes their paths from the pieces that go another way. Returns how
/// many they were.
int evict_rivals(Trial& trial, CommodityId commodity, std::span<const ArcId> path);

/// One sentence for each tree that leaves a piece without a path.
std::vector<std::string> incomplete_trees(const Routing& routing);

}  // namespace ndcl

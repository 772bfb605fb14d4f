#pragma once

#include "design/heuristic.hpp"
#include "rules/trees/design/subtree_parameters.hpp"

namespace ndcl {

/// Whether one tree leads every commodity to its root, and a node's load says all that matters of the routes there.
bool is_single_tree(const Network& searched);

/// Anneals such a tree, in a chain for each of the turn's workers.
ChainResult anneal_subtrees(const Search& search, const Turn& turn, const SubtreeParameters& parameters,
                            Random& random);

}  // namespace ndcl

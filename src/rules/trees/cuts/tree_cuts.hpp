#pragma once

#include <optional>
#include <vector>

#include "cuts/cut.hpp"

// The rule of routing trees as relaxed rows. docs/inequalities.md has their formulas.
namespace ndcl {

/// Adds the rows that the point breaks. A fork has flow terms, which are dearer to relax, and so an excess of its own.
/// The network must have trees.
void separate_trees(const FractionalPoint& point, double least_excess, double least_fork_excess,
                    std::vector<Cut>& cuts);

// These take derivations from anywhere.
std::optional<Cut> derive_fork(const Network& network, const ForkDerivation& derivation);
std::optional<Cut> derive_single_tree(const Network& network, const SingleTreeDerivation& derivation);

}  // namespace ndcl

#pragma once

#include "design/heuristic.hpp"
#include "rules/trees/design/subtree_annealing.hpp"

namespace ndcl::heuristics {

/// Where all commodities are in one tree, it anneals that tree itself, whose moves take far less time than a routing's.
struct Subtrees final : Heuristic {
  SubtreeParameters chain{};

  Subtrees() : Heuristic("subtrees", Role::start) {}

  [[nodiscard]] bool applies(const Search& search, const Turn& /*turn*/) const override {
    return is_single_tree(search.network()) && !search.network().vehicles;
  }

  ChainResult run(const Search& search, const Turn& turn, Random& random) const override {
    return anneal_subtrees(search, turn, chain, random);
  }
};

}  // namespace ndcl::heuristics

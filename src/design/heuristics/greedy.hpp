#pragma once

#include "design/heuristic.hpp"

namespace ndcl::heuristics {

/// Gives each piece in turn its cheapest path, on which the open links are already paid for.
struct Greedy final : Heuristic {
  /// It runs if the first design has this idle share, which shows that the relaxation's paths share too little.
  double least_idle_share = 0.75;

  Greedy() : Heuristic("greedy", Role::first) {}

  [[nodiscard]] bool applies(const Search& search, const Turn& /*turn*/) const override {
    return search.profile.idle_share > least_idle_share;
  }

  ChainResult run(const Search& search, const Turn& /*turn*/, Random& random) const override {
    // A weight near the links' rates would make overload cheaper than opening any link.
    constexpr double prohibitive_weight = 1e6;
    Routing routing =
        search.route_greedily(ByVariable<double>(search.network().links.size()), prohibitive_weight, 1, random);
    return ChainResult::of(routing);
  }
};

}  // namespace ndcl::heuristics

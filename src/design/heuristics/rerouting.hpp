#pragma once

#include <algorithm>

#include "design/heuristic.hpp"

namespace ndcl::heuristics {

/// Gives single pieces of the best design new subpaths, under an augmented Lagrangian. In a dive's chain, the moves on
/// links keep those multipliers too noisy for the best routes.
struct Rerouting final : Heuristic {
  /// It takes this share of the round.
  double share = 0.2;
  /// It starts at this multiple of a chain's last temperature, at which full links can still exchange users.
  double temperature = 1.6;
  /// It needs this routing ratio, since it saves only routing cost.
  double least_routing_ratio = 0.8;

  Rerouting() : Heuristic("rerouting", Role::finish) {}

  [[nodiscard]] bool applies(const Search& search, const Turn& turn) const override {
    const Load total = search.network().total_demand;
    const bool can_overload =
        std::ranges::any_of(search.network().links, [&](const Link& link) { return link.max_load() < total; });
    return turn.follows != nullptr && turn.follows->leaves_noisy_routes() && can_overload &&
           search.suits_augmented_lagrangian() && !search.profile.packs_sites() &&
           search.profile.routing_ratio >= least_routing_ratio && search.has_hard_capacities();
  }

  [[nodiscard]] double share_of_round() const override { return share; }

  ChainResult run(const Search& search, const Turn& turn, Random& random) const override {
    return search.rework_best(PenaltyMode::rerouting, temperature, turn, random);
  }
};

}  // namespace ndcl::heuristics

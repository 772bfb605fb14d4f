#pragma once

#include <algorithm>
#include <cmath>

#include "design/heuristic.hpp"

namespace ndcl::heuristics {

/// Anneals the design of an earlier run, until this one has more moves than that had, or a far wider gap.
struct Warm final : Heuristic {
  /// A gap that is this much above the earlier run's needs a new design.
  double far_gap = 0.05;
  /// The chain starts at this share of the usual temperature if the gaps are equal.
  double near_temperature = 0.22;
  /// The share rises to this as the gap nears `far_gap`, since more of the design is then wrong.
  double far_temperature = 0.9;
  /// The quadratic weight starts this many times higher than usual, so that the earlier routing does not flood before
  /// the multipliers have found their level.
  double stiffness = 9;

  Warm() : Heuristic("warm", Role::resume) {}

  [[nodiscard]] bool applies(const Search& search, const Turn& /*turn*/) const override {
    if (!search.earlier) return false;
    const bool is_far = search.is_gap_settled && search.gap > search.earlier->gap + far_gap;
    return search.moves == 0 || (!is_far && search.round_moves < static_cast<double>(search.earlier->moves));
  }

  [[nodiscard]] bool leaves_noisy_routes() const override { return true; }

  ChainResult run(const Search& search, const Turn& turn, Random& random) const override {
    const bool is_first = search.moves == 0 || !search.best.exists();
    const double distance = is_first ? 0 : std::clamp((search.gap - search.earlier->gap) / far_gap, 0.0, 1.0);
    ChainSetup chain = search.chain_for(turn, random);
    chain.first_temperature *= std::lerp(near_temperature, far_temperature, distance);
    chain.stiffness = std::lerp(stiffness, 1.0, distance);
    // These two would drain steps that the change has not touched.
    chain.ramps = false;
    chain.extra_smoothing = 0;
    chain.units = is_first ? search.earlier->units : search.best.units;
    return anneal(search.guide_to(search.relaxation.state().design),
                  is_first ? search.earlier->pieces : search.best.pieces, chain, search.parameters, turn.budget);
  }
};

}  // namespace ndcl::heuristics

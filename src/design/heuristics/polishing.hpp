#pragma once

#include "design/heuristic.hpp"

namespace ndcl::heuristics {

/// Anneals the best design from a chain's last temperature down, under a penalty that keeps it nearly feasible.
struct Polishing final : Heuristic {
  /// It takes this share of the round, in which such a cold chain has found what it can.
  double share = 0.05;

  Polishing() : Heuristic("polishing", Role::finish) {}

  [[nodiscard]] bool applies(const Search& /*search*/, const Turn& /*turn*/) const override { return true; }
  [[nodiscard]] double share_of_round() const override { return share; }

  ChainResult run(const Search& search, const Turn& turn, Random& random) const override {
    return search.rework_best(PenaltyMode::strict, 1, turn, random);
  }
};

}  // namespace ndcl::heuristics

#pragma once

#include <optional>

#include "bound/relaxation/relaxation.hpp"
#include "design/routing/guide.hpp"
#include "design/routing/routing.hpp"
#include "runtime/budget.hpp"

namespace ndcl {

/// A diving heuristic that perturbs the objective: a copy of the relaxation gets fixed costs that push it first towards
/// whole units, and later towards a chain's design. Nothing is fixed, so a dive cannot become infeasible.
class Dive {
 public:
  Dive(const Relaxation& root, const SearchNetwork& searched, const DesignParameters& parameters,
       const Deadline& deadline);

  /// Pushes the design towards whole units, starting from the fixed costs times `factors`. The budget counts rounds.
  /// Returns the share of it that one follow() would take.
  double descend(const ByLink<double>& factors, const Budget& budget);
  /// Solves the relaxation again with the routing's open links cheaper and the others dearer. The links that it builds
  /// in spite of that are worth a move.
  void follow(const Routing& routing);

  [[nodiscard]] const ByVariable<double>& design() const { return perturbed_.state().design; }
  /// Valid until the next call.
  const Guide& guide();

 private:
  void step(const ByLink<double>& factors, double step_share, int steps, bool extend_support);

  const Network& network_;
  const Relaxation& root_;
  const SearchNetwork& searched_;
  const DesignParameters& parameters_;
  const Deadline& deadline_;
  PerturbedRelaxation perturbed_;
  bool usable_ = true;  ///< False once the deadline has cut an exact pass short.
  std::optional<Guide> guide_;
};

}  // namespace ndcl

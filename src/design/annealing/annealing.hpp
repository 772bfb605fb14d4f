#pragma once

#include <cstdint>
#include <functional>
#include <vector>

#include "design/penalties/penalty_schedule.hpp"
#include "design/routing/guide.hpp"
#include "design/routing/plan.hpp"
#include "design/routing/repair.hpp"
#include "runtime/budget.hpp"
#include "runtime/statistics.hpp"

namespace ndcl {

/// What one chain of simulated annealing is to do.
struct ChainSetup {
  double first_temperature = 0;  ///< As a share of the cost for each key path, like the last.
  double last_temperature = 0;
  int workers = 1;
  std::uint64_t seed = 0;
  PenaltyMode mode = PenaltyMode::linear;
  double stiffness = 1;        ///< A factor on the first weight of the quadratic term.
  double extra_smoothing = 0;  ///< On top of the usual, from start to end.
  bool ramps = false;          ///< See Penalty::unpaid_on_ramp().
  bool times_moves = false;
  std::function<void(const Plan&)> report{};  ///< If set, it is shown the best plan now and then.
  ByVariable<std::int64_t> units{};           ///< Those of the start's plan, if it has one.
};

struct ChainResult {
  /// For a routing that no chain has worked on. It has no plan if a path is missing.
  static ChainResult of(Routing& routing);

  Plan best{};      ///< The cheapest feasible state, if there was one.
  Faults faults{};  ///< If there was none: those of the last state.
  std::int64_t moves = 0;
  double worker_seconds = 0;  ///< The time that the moves took, times the workers.
  Statistics move_statistics{};
};

/// Completes the paths, then anneals until the budget, which counts moves, is used.
///
/// Several workers can drive one chain. Each has Regions of its own, or they share the network as one Crew.
ChainResult anneal(const Guide& guide, const Pieces& start, const ChainSetup& setup, const DesignParameters& parameters,
                   const Budget& budget);

}  // namespace ndcl

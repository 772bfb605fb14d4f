#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <utility>
#include <vector>

#include "design/annealing/annealing.hpp"
#include "design/elite_pool.hpp"
#include "engine/incumbent.hpp"
#include "engine/parameters.hpp"
#include "engine/start_race.hpp"

namespace ndcl {

/// The search for designs, in rounds between which the relaxation moves on.
class DesignSearch {
 public:
  DesignSearch(const Digraphs& graphs, const Relaxation& relaxation, Incumbent& incumbent, const Options& options,
               const Parameters& parameters, const Deadline& deadline);

  /// Completes and repairs these paths or, if there are none, those of the relaxation's last pass. A counted budget
  /// is in reroutes. Without one, it gives up when it stalls.
  void repair_paths(Paths paths, const std::optional<Budget>& budget = {});

  /// These paths were good on a like instance, where they had this gap after this many moves.
  void warm_start(Paths paths, double gap, std::int64_t moves) {
    earlier_ = EarlierRun{searched_.turned(std::move(paths)), gap, moves};
  }

  /// One round. A counted budget is in moves.
  void improve(const Budget& budget, bool is_last_round);

  [[nodiscard]] std::int64_t moves() const { return moves_; }
  /// Of the infeasible routings that the search has ended on, the one with the least overload.
  [[nodiscard]] const std::vector<Overload>& least_overloads() const { return overloads_; }

 private:
  struct EarlierRun {
    Paths paths;
    double gap = 0;
    std::int64_t moves = 0;
  };

  /// A start, and the chain that follows it.
  struct StartSetup {
    StartKind start = StartKind::dive;
    ByLink<double> cost_factors{};  ///< On the fixed costs; or none.
    double temperature_factor = 1;
    bool alone = false;  ///< The chain has all the workers.
  };

  [[nodiscard]] bool suits_augmented_lagrangian() const;
  [[nodiscard]] bool suits_rerouting(double moves_per_link) const;
  /// The passages that belief propagation would have, roughly.
  [[nodiscard]] double belief_passages() const;
  /// For a chain with this budget, and this many workers.
  [[nodiscard]] bool suits_beliefs(const Budget& budget, int workers) const;
  [[nodiscard]] bool keeps_earlier_design(double moves, bool gap_is_known) const;
  [[nodiscard]] Guide guide_to(ByVariable<double> design) const;
  [[nodiscard]] ChainSetup chain_setup(double temperature_factor, int workers, Random& random) const;
  [[nodiscard]] std::function<void(const Plan&)> reporter(const Budget& budget) const;
  [[nodiscard]] bool draws_ramps(bool alone, Random& random) const;
  /// Gives each copy its cheapest path in turn, with overload at `weight` base weights. False if one is left without.
  bool route_greedily(Routing& routing, ByVariable<double> design, double weight, Random& random) const;
  [[nodiscard]] Paths construct(ByVariable<double> design, Random& random) const;
  [[nodiscard]] ChainResult from_start(const StartSetup& setup, const Budget& budget, Random& random) const;
  [[nodiscard]] ChainResult from_dive(const StartSetup& setup, const Budget& budget, Random& random) const;
  [[nodiscard]] ChainResult from_beliefs(const StartSetup& setup, const Budget& budget, Random& random) const;
  [[nodiscard]] ChainResult from_parents(StartKind start, const Budget& budget, Random& random) const;
  [[nodiscard]] ChainResult from_crossover(const ElitePool::Member& first, const ElitePool::Member& second,
                                           const Budget& budget, Random& random) const;
  [[nodiscard]] ChainResult from_earlier_design(const Guide& guide, const Budget& budget);
  /// Returns the share of the budget that it leaves for polishing.
  double drive_one_chain(const Guide& guide, const Budget& budget, double moves_per_link, bool is_last_round);
  void evolve(const Budget& budget, int generations);
  void polish(PenaltyMode mode, const Guide& guide, const Budget& budget);
  void keep(ChainResult result);
  void note(std::vector<Overload> overloads);

  const Digraphs& graphs_;
  SearchNetwork searched_;
  const Network& network_;  ///< That of `searched_`, whose paths must be turned on their way to the gate and from it.
  const Relaxation& relaxation_;
  Incumbent& incumbent_;
  const SearchParameters& parameters_;
  const DesignParameters& design_parameters_;
  const Deadline& deadline_;
  int workers_;  ///< Each runs a chain of its own, or all drive one.
  Random random_;
  ElitePool elite_;
  StartRace race_;
  std::optional<EarlierRun> earlier_;
  std::vector<Overload> overloads_;
  std::int64_t moves_ = 0;
  double moves_per_second_;    ///< Of a round, with its dives.
  double worker_seconds_ = 0;  ///< That the moves of this round have taken.
  Profile profile_{};          ///< Of the best design.
  double extra_smoothing_ = 0;
  double temperature_scale_ = 1;  ///< The factor on all temperatures of this round.
};

}  // namespace ndcl

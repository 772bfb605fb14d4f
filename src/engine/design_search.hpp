#pragma once

#include <span>
#include <vector>

#include "design/elite_pool.hpp"
#include "engine/best_plan.hpp"
#include "engine/parameters.hpp"
#include "engine/ranking.hpp"
#include "runtime/statistics.hpp"

namespace ndcl {

/// The scheduler of the heuristics: it shares the search's part of each round among them, and keeps what they find.
class DesignSearch {
 public:
  DesignSearch(const Digraphs& graphs, const Relaxation& relaxation, BestPlan& best, const Options& options,
               const Parameters& parameters, const Deadline& deadline);

  /// These paths were good on a like instance, where they had this gap after this many moves.
  void warm_start(Plan start, double gap, std::int64_t moves) {
    search_.earlier = EarlierRun{searched_.turned(std::move(start.pieces)), gap, moves, std::move(start.units)};
  }
  /// Seeks a first design, from these paths if there are any.
  void find_first(Plan start, const Budget& budget);
  /// One round, which begins with this gap at the root, and in which a cheaper design lies within `promising`. A
  /// counted budget is in moves.
  void improve(const Budget& budget, const Domain& promising, double gap, bool is_last_round);

  [[nodiscard]] std::int64_t moves() const { return search_.moves; }
  /// Of the infeasible routings that the search has ended on, the one that came closest.
  [[nodiscard]] const Faults& least_faults() const { return faults_; }
  [[nodiscard]] const Statistics& statistics() const { return statistics_; }

 private:
  using Heuristics = std::vector<const Heuristic*>;

  [[nodiscard]] bool is_over() const { return best_.is_done() || search_.deadline.passed(); }
  [[nodiscard]] Heuristics applying(Role role, const Turn& turn) const;
  /// That the finishes take after this start.
  [[nodiscard]] double finishing_share(const Turn& turn) const;
  void observe_best();
  /// Runs each heuristic in its turn, side by side, and keeps the results.
  void run(std::span<const Heuristic* const> heuristics, std::span<const Turn> turns);
  void run(const Heuristic* heuristic, const Turn& turn) { run({&heuristic, 1}, {&turn, 1}); }
  void keep(ChainResult result);
  /// Returns the start that has had the last chain.
  const Heuristic* drive_one_chain(const Budget& budget, bool is_last_round);
  void evolve(const Budget& budget, int generations);
  void finish(const Budget& budget, const Heuristic* follows);

  SearchNetwork searched_;
  BestPlan& best_;
  const SearchParameters& parameters_;
  Heuristics portfolio_;
  Search search_;
  Random random_;
  ElitePool elite_;
  Ranking ranking_;
  Statistics statistics_;
  Faults faults_;
  double moves_per_second_;
  double worker_seconds_ = 0;  ///< That the moves of this round have taken.
};

}  // namespace ndcl

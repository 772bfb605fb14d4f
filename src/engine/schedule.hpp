#pragma once

#include <cstdint>
#include <optional>

#include "bound/relax_and_cut.hpp"
#include "engine/parameters.hpp"
#include "runtime/budget.hpp"

namespace ndcl {

/// A run as a series of ever longer rounds, and the bound's share of each.
///
/// The run's budget is time, or a number of iterations. Only time is shared with the search. Otherwise, and when there
/// is no search, the bound has the whole of each round.
class Schedule {
 public:
  Schedule(std::optional<std::int64_t> iterations, bool has_search, const Parameters& parameters,
           const Deadline& deadline, bool is_resumed = false);

  /// False if the last round is over.
  bool begin_round();
  /// From now on, shares are of the time that is left of the round.
  void share_what_is_left();
  [[nodiscard]] bool is_last_round() const { return last_; }
  /// Whether the search takes what the bound leaves of a round.
  [[nodiscard]] bool is_shared() const { return shared_; }
  /// The share of the round that has gone, after this many iterations of the whole run.
  [[nodiscard]] double used(std::int64_t iterations) const { return round_->used(iterations); }

  /// The share of the round up to which the root goes on, unless a tree is due. `gap` is 1 while there is no design.
  [[nodiscard]] double root_share(const RelaxAndCut& root, double gap) const;
  /// The same before a tree.
  [[nodiscard]] double share_before_tree() const;
  /// The share up to which a tree grows that has closed this share of the gap.
  [[nodiscard]] double tree_share(double closed, bool search_has_stalled) const;
  /// What the search gets once the bound is done: the rest of the round's time, or moves in proportion to its
  /// iterations.
  [[nodiscard]] Budget search_budget() const;
  /// What repair gets as a round begins, if there is no design yet.
  [[nodiscard]] Budget repair_budget() const;

 private:
  std::optional<std::int64_t> iterations_;
  bool shared_;
  bool is_resumed_;
  const ScheduleParameters& parameters_;
  int warm_up_;
  const Deadline& deadline_;
  std::optional<Budget> round_;
  double begin_ = 0;  ///< In seconds or iterations, like `end_`.
  double end_ = 0;
  bool last_ = false;
};

}  // namespace ndcl

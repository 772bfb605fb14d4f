#pragma once

#include <functional>
#include <memory>
#include <mutex>
#include <optional>
#include <vector>

#include "bound/relax_and_cut.hpp"
#include "design/routing/plan.hpp"
#include "model/design_cost.hpp"
#include "ndcl/solve.hpp"

namespace ndcl {

/// For a run on an instance that stands in for another: it is asked after each report of progress, and ends the run.
using IsSatisfied = std::function<bool()>;

/// Adds a point, in place of the last one if that lies close to the one before.
void record(std::vector<Progress>& history, const Progress& point);

/// The one gate for designs and bounds. It checks each design, reports progress, and knows when the run is done.
/// Any thread may call it.
class Incumbent {
 public:
  /// A repeatable run must not be cut short from another thread, so there the gate leaves the deadline alone.
  Incumbent(const Network& network, const Options& options, Deadline& deadline, IsSatisfied is_satisfied);

  /// Keeps the plan if it is the cheapest so far. Throws InternalError if it fails the check or a pooled cut.
  void offer(const Plan& plan);
  /// The same for the only design that there is, which proves it optimal.
  void offer_only(const Plan& plan);
  void offer(const RelaxAndCut& root);
  /// Keeps a tree's bound if it is the highest so far.
  void offer_branched(LowerBound bound);
  /// The same for what the checker has made of a certificate; infinite if there is no design.
  void offer_certified(double bound);
  /// For a tree whose bound is above the cost of any design.
  void offer_infeasible(std::string reason);

  /// Throws InternalError if the best design violates a cut.
  void audit_against(const CutPool& pool);

  /// Why there is no need to go on, if there is none.
  [[nodiscard]] std::optional<StopReason> done() const;
  [[nodiscard]] Plan plan() const;
  [[nodiscard]] bool has_plan() const;
  /// (cost - bound) / cost for the bound before branching, or 1 while either is unknown.
  [[nodiscard]] double gap() const;
  /// Whether the gap is as small as a bound in floating point can be expected to make it, proof or not.
  [[nodiscard]] bool is_gap_round_off() const;
  /// Status, design, costs, bounds and history.
  [[nodiscard]] Solution result() const;

 private:
  /// Returns whether it has kept the plan.
  bool take(const Plan& plan);
  void raise_bound(double bound);
  void audit() const;
  void announce();
  [[nodiscard]] std::optional<double> cost() const;
  [[nodiscard]] std::optional<double> lower_bound() const;

  const Network& network_;
  const Options& options_;
  Deadline& deadline_;
  IsSatisfied is_satisfied_;
  mutable std::mutex mutex_;
  Plan plan_;
  Design design_;  ///< Of the rewritten instance.
  DesignCost cost_;
  std::optional<LowerBound> root_bound_;
  std::optional<double> bound_;
  Exact least_cost_;  ///< `bound_`, rounded up to the step.
  std::optional<std::string> infeasibility_;
  std::vector<std::shared_ptr<const Cut>> cuts_;
  std::optional<StopReason> done_;
  std::vector<Progress> history_;
};

}  // namespace ndcl

#pragma once

#include <functional>
#include <mutex>
#include <optional>
#include <string>
#include <vector>

#include "model/design_cost.hpp"
#include "ndcl/solve.hpp"
#include "runtime/deadline.hpp"

namespace ndcl {

/// For a run on an instance that stands in for another: it is asked after each report of progress, and ends the run.
using IsSatisfied = std::function<bool()>;

/// The one gate for an instance's designs and bounds. It checks each design, reports progress, and knows when the run
/// is done. Any thread may call it.
class Incumbent {
 public:
  /// A repeatable run must not be cut short from another thread, so there it leaves the deadline alone.
  Incumbent(const Instance& instance, const Options& options, Deadline& deadline, IsSatisfied is_satisfied = {});

  /// Keeps the design if it is the cheapest so far, and then returns its cost. Throws InternalError if it is invalid.
  std::optional<double> offer(Design design);
  /// Keeps the bound if it is the highest so far. It must be a LowerBound's, or one that the checker has proved.
  void offer_bound(double bound);
  /// For when there is no other design than the one that it has.
  void offer_optimality();
  void offer_infeasible(std::string reason);

  /// Why there is no need to go on, if there is none.
  [[nodiscard]] std::optional<StopReason> done() const;
  [[nodiscard]] std::optional<Design> design() const;
  /// Whether the gap is as small as a bound in floating point can be expected to make it, proof or not.
  [[nodiscard]] bool is_gap_round_off() const;
  /// Sets the status, the design, the costs, the bounds and the history.
  void state_in(Solution& solution) const;

 private:
  void announce();
  [[nodiscard]] std::optional<double> lower_bound() const;

  const Instance& instance_;
  const Options& options_;
  Deadline& deadline_;
  IsSatisfied is_satisfied_;
  mutable std::mutex mutex_;
  std::optional<Design> design_;
  DesignCost exact_cost_;
  std::optional<double> cost_;
  std::optional<double> bound_;
  Exact least_cost_;  ///< `bound_`, rounded up to the step.
  std::optional<std::string> infeasibility_;
  std::optional<StopReason> done_;
  std::vector<Progress> history_;
};

}  // namespace ndcl

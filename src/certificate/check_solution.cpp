// What a solution states, against its design and its certificate.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "certificate/proven_bound.hpp"
#include "certificate/refusal.hpp"
#include "model/design_cost.hpp"
#include "model/numbers/tolerances.hpp"
#include "ndcl/check.hpp"

namespace ndcl {
namespace {

using Violations = std::vector<std::string>;

/// A design's exact cost, and how stated numbers compare with it.
class CostCheck {
 public:
  CostCheck(const Instance& instance, const Design& design)
      : cost_(cost_of(instance, design).total()),
        allowed_gap_(cost_ * Exact(instance.optimality_tolerance())),
        round_off_(cost_ * Exact(tolerance::written_sum)),
        bound_error_(cost_ * Exact(tolerance::stated_value)),
        cost_error_(bound_error_) {
    if (instance.cost_step() == 0) return;
    const Exact half_step = Exact(instance.cost_step()) * Exact(0.5);
    bound_error_ = std::min(bound_error_, half_step);
    cost_error_ = std::max(bound_error_, round_off_);
    round_off_ = std::min(round_off_, half_step);
  }

  void compare(const Solution& solution, Violations& violations) const {
    const double cost = cost_.nearest();
    const double bound = solution.lower_bound.value_or(0);
    if (solution.cost &&
        !(*solution.cost >= (cost_ - cost_error_).nearest() && *solution.cost <= (cost_ + cost_error_).nearest()))
      violations.push_back(fmt::format("the stated cost is {}, but the design costs {}", *solution.cost, cost));
    if (!(bound <= (cost_ + bound_error_).nearest()))
      violations.push_back(fmt::format("the lower bound {} is above the design's cost {}", bound, cost));
    if (solution.status == Status::optimal && bound < (cost_ - allowed_gap_ - round_off_).at_most())
      violations.emplace_back("the status is optimal, but the lower bound is below the cost");
    if (solution.status == Status::infeasible)
      violations.emplace_back("the status is infeasible, but there is a design");
  }

  /// For a valid design. Both checks are exact, so a contradiction would be a bug in one of them.
  void compare(const proof::Proven& proven, Status status, Violations& violations) const {
    if (!proven.bound || *proven.bound > cost_) {
      violations.emplace_back("the certificate and the design contradict each other");
    } else if (status == Status::optimal && cost_ - *proven.bound > allowed_gap_) {
      violations.emplace_back("the status is optimal, but the certificate does not prove that");
    }
  }

 private:
  Exact cost_;
  Exact allowed_gap_;  ///< Of an optimal design.
  Exact round_off_;    ///< Of a bound that stands for the cost itself.
  Exact bound_error_;  ///< How far a stated bound may be above the cost.
  Exact cost_error_;   ///< How far a stated cost may be from it.
};

std::optional<proof::Proven> check_proof(const Instance& instance, const Solution& solution, Violations& violations) {
  try {
    proof::Proven proven = proof::verify(instance, *solution.certificate);
    if (solution.status == Status::infeasible && proven.bound) {
      violations.emplace_back("the certificate does not prove infeasibility");
    } else if (!proven.covers(solution.lower_bound.value_or(0))) {
      violations.push_back(fmt::format("the stated lower bound is {}, but the certificate proves only {}",
                                       *solution.lower_bound, proven.bound->at_most()));
    }
    return proven;
  } catch (const proof::Refusal& refusal) {
    violations.push_back(std::string("the certificate is refused: ") + refusal.what());
    return std::nullopt;
  }
}

}  // namespace

CheckReport check(const Instance& instance, const Solution& solution) {
  CheckReport report;
  std::optional<CostCheck> cost;
  if (solution.design) {
    report = check(instance, *solution.design);
    cost.emplace(instance, *solution.design).compare(solution, report.violations);
  } else if (!solution.certificate || solution.cost || solution.status == Status::optimal ||
             solution.status == Status::feasible) {
    report.violations.emplace_back("the solution holds no design");
  }
  if (!solution.certificate) return report;
  const std::optional<proof::Proven> proven = check_proof(instance, solution, report.violations);
  if (proven) report.certified_bound = solution.certificate->lower_bound;
  if (proven && proven->bound) report.certified_bound = std::min(report.certified_bound, {proven->bound->at_most()});
  if (proven && cost && report.valid()) cost->compare(*proven, solution.status, report.violations);
  return report;
}

}  // namespace ndcl

#include "engine/incumbent.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "ndcl/errors.hpp"

namespace ndcl {
namespace {

/// Where costs have no common step, a bound this close to the cost proves optimality.
constexpr double closeness = 1e-9;
constexpr double history_spacing = 1.03;  // The ratio of times below which a point of the history is replaced.

}  // namespace

Incumbent::Incumbent(const Network& network, const Options& options, Deadline& deadline)
    : network_(network), options_(options), deadline_(deadline) {}

std::optional<double> Incumbent::cost() const { return plan_.exists() ? std::optional(report_.cost()) : std::nullopt; }

std::optional<double> Incumbent::lower_bound() const {
  if (!bound_) return std::nullopt;
  const double rounded = network_.instance.round_up(*bound_);
  // Decimal costs add up with round-off, so the same value may differ in its last bits.
  return plan_.exists() && rounded >= report_.cost() * (1 - 2e-15) ? report_.cost() : rounded;
}

void Incumbent::offer(const Plan& plan) {
  const std::scoped_lock lock(mutex_);
  if (!plan.exists() || plan.cost >= plan_.cost * (1 + closeness)) return;
  Design design = to_design(network_, plan.paths);
  CheckReport report = check(network_.instance, design);
  if (!report.valid()) throw InternalError("a design failed its check: " + report.violations.front());
  if (report.cost() >= plan_.cost) return;
  plan_ = {plan.paths, report.cost()};
  design_ = std::move(design);
  report_ = std::move(report);
  audit();
  announce();
}

void Incumbent::offer(const DualAscent& dual) {
  const std::scoped_lock lock(mutex_);
  const ProvenBound& proven = dual.proven();
  if (proven.value == relaxed_bound_ && !proven.infeasibility) return;
  relaxed_bound_ = proven.value;
  bound_ = proven.value ? std::max(bound_, proven.value) : std::nullopt;
  infeasibility_ = proven.infeasibility;
  cuts_ = dual.relaxation().pool().cuts();
  announce();
}

void Incumbent::offer_branched(double bound) {
  const std::scoped_lock lock(mutex_);
  if (bound_ >= bound) return;
  bound_ = bound;
  announce();
}

void Incumbent::audit_against(const CutPool& pool) {
  const std::scoped_lock lock(mutex_);
  cuts_ = pool.cuts();
  audit();
}

void Incumbent::audit() const {
  if (!plan_.exists() || cuts_.empty()) return;
  const CutAudit design(network_, design_);
  for (const auto& cut : cuts_) {
    if (!design.satisfies(*cut)) throw InternalError(fmt::format("a design violates a {} cut", to_string(cut->family)));
  }
}

void Incumbent::announce() {
  if (plan_.exists() &&
      (infeasibility_ || network_.instance.round_up(bound_.value_or(0)) > plan_.cost * (1 + closeness))) {
    throw InternalError(fmt::format("the lower bound is above a design's cost of {}", plan_.cost));
  }
  const double bound = lower_bound().value_or(0);
  const double step = network_.instance.cost_step();
  if (infeasibility_) {
    done_ = StopReason::infeasible;
  } else if (plan_.exists() && bound_ &&
             plan_.cost - bound <=
                 std::min(closeness * plan_.cost, step > 1e-13 * plan_.cost ? step / 2 : plan_.cost)) {
    done_ = StopReason::optimal;
  } else if (plan_.exists() && bound_ && 100 * (plan_.cost - bound) <= options_.gap_percent * plan_.cost) {
    done_ = StopReason::gap_reached;
  }
  if (done_ && !options_.iterations) deadline_.finish();
  if (infeasibility_) return;
  if (history_.size() > 1 && history_.back().seconds < history_spacing * history_[history_.size() - 2].seconds)
    history_.pop_back();
  history_.push_back({deadline_.seconds(), cost(), lower_bound()});
  if (options_.on_progress) options_.on_progress(history_.back());
}

std::optional<StopReason> Incumbent::done() const {
  const std::scoped_lock lock(mutex_);
  return done_;
}

Plan Incumbent::plan() const {
  const std::scoped_lock lock(mutex_);
  return plan_;
}

bool Incumbent::has_plan() const {
  const std::scoped_lock lock(mutex_);
  return plan_.exists();
}

double Incumbent::gap() const {
  const std::scoped_lock lock(mutex_);
  return plan_.exists() && plan_.cost > 0 ? 1 - relaxed_bound_.value_or(0) / plan_.cost : 1;
}

Solution Incumbent::result() const {
  const std::scoped_lock lock(mutex_);
  Solution solution{.cost = cost(), .lower_bound = lower_bound(), .history = history_};
  if (bound_) solution.unrounded_bound = std::max(0.0, *bound_);
  if (infeasibility_) {
    solution.status = Status::infeasible;
    solution.reason = *infeasibility_;
  } else if (plan_.exists()) {
    solution.status = done_ == StopReason::optimal ? Status::optimal : Status::feasible;
    solution.design = design_;
    solution.fixed_cost = report_.fixed_cost;
    solution.routing_cost = report_.routing_cost;
  }
  return solution;
}

}  // namespace ndcl

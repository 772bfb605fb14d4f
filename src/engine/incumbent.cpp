#include "engine/incumbent.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "model/numbers/tolerances.hpp"
#include "model/optimality.hpp"
#include "ndcl/check.hpp"
#include "ndcl/errors.hpp"
#include "rules/vehicles/model/fleets.hpp"
#include "runtime/invariants.hpp"

namespace ndcl {
namespace {

constexpr double history_spacing = 1.03;  // The ratio of times below which a point of the history is replaced.

}  // namespace

Incumbent::Incumbent(const Instance& instance, const Options& options, Deadline& deadline, IsSatisfied is_satisfied)
    : instance_(instance), options_(options), deadline_(deadline), is_satisfied_(std::move(is_satisfied)) {}

std::optional<double> Incumbent::lower_bound() const {
  if (!bound_) return std::nullopt;
  return cost_ ? std::min(least_cost_.at_most(), *cost_) : least_cost_.at_most();
}

std::optional<double> Incumbent::offer(Design design) {
  const std::scoped_lock lock(mutex_);
  DesignCost cost = cost_of(instance_, design);
  if (design_ && cost.total() >= exact_cost_.total()) return std::nullopt;
  const CheckReport report = check(instance_, design);
  if (!report.valid()) throw InternalError("a design failed its check: " + report.violations.front());
  if (options_.on_design) options_.on_design(design);
  design_ = std::move(design);
  exact_cost_ = std::move(cost);
  cost_ = report.cost();
  announce();
  return cost_;
}

void Incumbent::offer_bound(double bound) {
  ensure(std::isfinite(bound), "a bound is a finite number");
  const std::scoped_lock lock(mutex_);
  if (infeasibility_ || bound_ >= bound) return;
  bound_ = bound;
  least_cost_ = std::max(least_cost_, least_cost(instance_, bound));
  announce();
}

void Incumbent::offer_optimality() {
  const std::scoped_lock lock(mutex_);
  ensure(design_.has_value(), "only a design can be optimal");
  bound_ = std::max(bound_, {exact_cost_.total().at_most()});
  least_cost_ = std::max(least_cost_, exact_cost_.total());
  announce();
}

void Incumbent::offer_infeasible(std::string reason) {
  const std::scoped_lock lock(mutex_);
  if (infeasibility_) return;
  if (const std::string stuck = explain_dead_ends(instance_); !stuck.empty() && !reason.ends_with(stuck))
    reason += ". " + stuck;
  infeasibility_ = std::move(reason);
  bound_.reset();
  announce();
}

void Incumbent::announce() {
  if (infeasibility_) {
    if (design_) throw InternalError("an instance with a design was proved infeasible");
    done_ = StopReason::infeasible;
  } else if (design_ && bound_) {
    const Exact cost = exact_cost_.total();
    if (judge(instance_, cost, least_cost_)) {
      done_ = StopReason::optimal;
    } else if (Exact(100.0) * (cost - least_cost_) <= Exact(options_.gap_percent) * cost) {
      done_ = StopReason::gap_reached;
    }
  }
  if (done_ && !options_.iterations) deadline_.finish();
  if (infeasibility_) return;
  if (history_.size() > 1 && history_.back().seconds < history_spacing * history_[history_.size() - 2].seconds)
    history_.pop_back();
  history_.push_back({deadline_.seconds(), cost_, lower_bound()});
  if (options_.on_progress) options_.on_progress(history_.back());
  if (done_ || !is_satisfied_ || !is_satisfied_()) return;
  done_ = StopReason::gap_reached;
  if (!options_.iterations) deadline_.finish();
}

std::optional<StopReason> Incumbent::done() const {
  const std::scoped_lock lock(mutex_);
  return done_;
}

std::optional<Design> Incumbent::design() const {
  const std::scoped_lock lock(mutex_);
  return design_;
}

bool Incumbent::is_gap_round_off() const {
  const std::scoped_lock lock(mutex_);
  return cost_ && bound_ >= *cost_ * (1 - tolerance::optimality);
}

void Incumbent::state_in(Solution& solution) const {
  const std::scoped_lock lock(mutex_);
  solution.lower_bound = lower_bound();
  solution.history = history_;
  if (bound_ && !solution.unrounded_bound) solution.unrounded_bound = std::max(0.0, *bound_);
  solution.status = done_ == StopReason::optimal ? Status::optimal
                    : design_                    ? Status::feasible
                    : infeasibility_             ? Status::infeasible
                                                 : Status::unknown;
  solution.reason = infeasibility_.value_or("");
  solution.design = design_;
  if (!design_) return;
  solution.overloads.clear();
  solution.broken_rules.clear();
  exact_cost_.state_in(solution);
}

}  // namespace ndcl

#include "engine/incumbent.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "model/numbers/tolerances.hpp"
#include "model/optimality.hpp"
#include "ndcl/check.hpp"
#include "ndcl/errors.hpp"
#include "runtime/invariants.hpp"

namespace ndcl {
namespace {

constexpr double history_spacing = 1.03;  // The ratio of times below which a point of the history is replaced.

}  // namespace

void record(std::vector<Progress>& history, const Progress& point) {
  if (history.size() > 1 && history.back().seconds < history_spacing * history[history.size() - 2].seconds)
    history.pop_back();
  history.push_back(point);
}

Incumbent::Incumbent(const Network& network, const Options& options, Deadline& deadline, IsSatisfied is_satisfied)
    : network_(network), options_(options), deadline_(deadline), is_satisfied_(std::move(is_satisfied)) {}

std::optional<double> Incumbent::cost() const { return plan_.exists() ? std::optional(plan_.cost) : std::nullopt; }

std::optional<double> Incumbent::lower_bound() const {
  return bound_ ? std::optional(std::min(least_cost_.at_most(), plan_.cost)) : std::nullopt;
}

bool Incumbent::take(const Plan& plan) {
  if (!plan.exists() || plan.cost > plan_.cost * (1 + tolerance::running_cost)) return false;
  Design design = to_design(network_, plan.paths);
  std::optional<Design> restored;
  if (network_.rewriting->changes_anything()) restored = network_.rewriting->restore(design);
  const Design& stated = restored ? *restored : design;
  DesignCost cost = cost_of(network_.stated(), stated);
  if (plan_.exists() && cost.total() >= cost_.total()) return false;
  const CheckReport report = check(network_.stated(), stated);
  if (!report.valid()) throw InternalError("a design failed its check: " + report.violations.front());
  if (options_.on_design) options_.on_design(stated);
  plan_ = {plan.paths, report.cost()};
  design_ = std::move(design);
  cost_ = std::move(cost);
  audit();
  return true;
}

void Incumbent::raise_bound(double bound) {
  ensure(std::isfinite(bound), "a bound is a finite number");
  if (bound_ >= bound) return;
  bound_ = bound;
  least_cost_ = std::max(least_cost_, least_cost(network_.stated(), bound));
}

void Incumbent::offer(const Plan& plan) {
  const std::scoped_lock lock(mutex_);
  if (take(plan)) announce();
}

void Incumbent::offer_only(const Plan& plan) {
  const std::scoped_lock lock(mutex_);
  take(plan);
  raise_bound(cost_.total().at_most());
  least_cost_ = std::max(least_cost_, cost_.total());
  announce();
}

void Incumbent::offer(const RelaxAndCut& root) {
  const std::scoped_lock lock(mutex_);
  const ProvenBound& proven = root.proven();
  if (infeasibility_ || (proven.bound == root_bound_ && !proven.infeasibility)) return;
  root_bound_ = proven.bound;
  if (proven.bound) raise_bound(proven.bound->value());
  infeasibility_ = proven.infeasibility;
  if (infeasibility_) bound_.reset();
  cuts_ = root.relaxation().pool().cuts();
  announce();
}

void Incumbent::offer_branched(LowerBound bound) {
  const std::scoped_lock lock(mutex_);
  if (bound_ >= bound.value()) return;
  raise_bound(bound.value());
  announce();
}

void Incumbent::offer_certified(double bound) {
  if (std::isinf(bound)) return offer_infeasible("the certificate that was given proves it");
  const std::scoped_lock lock(mutex_);
  raise_bound(bound);
  announce();
}

void Incumbent::offer_infeasible(std::string reason) {
  const std::scoped_lock lock(mutex_);
  infeasibility_ = std::move(reason);
  bound_.reset();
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
  if (infeasibility_) {
    if (plan_.exists()) throw InternalError("an instance with a design was proved infeasible");
    done_ = StopReason::infeasible;
  } else if (plan_.exists() && bound_) {
    const Exact cost = cost_.total();
    if (judge(network_.stated(), cost, least_cost_)) {
      done_ = StopReason::optimal;
    } else if (Exact(100.0) * (cost - least_cost_) <= Exact(options_.gap_percent) * cost) {
      done_ = StopReason::gap_reached;
    }
  }
  if (done_ && !options_.iterations) deadline_.finish();
  if (infeasibility_) return;
  record(history_, {deadline_.seconds(), cost(), lower_bound()});
  if (options_.on_progress) options_.on_progress(history_.back());
  if (done_ || !is_satisfied_ || !is_satisfied_()) return;
  done_ = StopReason::gap_reached;
  if (!options_.iterations) deadline_.finish();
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
  return plan_.exists() && plan_.cost > 0 ? 1 - (root_bound_ ? root_bound_->value() : 0) / plan_.cost : 1;
}

bool Incumbent::is_gap_round_off() const {
  const std::scoped_lock lock(mutex_);
  return bound_ >= plan_.cost * (1 - tolerance::optimality);
}

Solution Incumbent::result() const {
  const std::scoped_lock lock(mutex_);
  Solution solution{.lower_bound = lower_bound(), .history = history_};
  if (bound_) solution.unrounded_bound = std::max(0.0, *bound_);
  if (infeasibility_) {
    solution.status = Status::infeasible;
    solution.reason = *infeasibility_;
  } else if (plan_.exists()) {
    solution.status = done_ == StopReason::optimal ? Status::optimal : Status::feasible;
    solution.design = network_.rewriting->restore(design_);
    cost_.state_in(solution);
  }
  return solution;
}

}  // namespace ndcl

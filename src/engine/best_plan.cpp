#include "engine/best_plan.hpp"

#include <fmt/format.h>

#include "model/numbers/tolerances.hpp"
#include "ndcl/errors.hpp"

namespace ndcl {

void BestPlan::offer(const Plan& plan) {
  const std::scoped_lock lock(mutex_);
  if (!plan.exists() || plan.cost > plan_.cost * (1 + tolerance::running_cost)) return;
  Design design = to_design(network_, plan.pieces, plan.units);
  if (network_.rewriting->changes_anything()) design = network_.rewriting->restore(design);
  if (const std::optional<double> cost = incumbent_.offer(std::move(design))) plan_ = {plan.pieces, *cost, plan.units};
}

void BestPlan::audit(const std::vector<std::shared_ptr<const Cut>>& cuts) const {
  const std::scoped_lock lock(mutex_);
  if (!plan_.exists() || cuts.empty()) return;
  const Design design = to_design(network_, plan_.pieces, plan_.units);
  const CutAudit audit(network_, design);
  for (const auto& cut : cuts) {
    if (!audit.satisfies(*cut)) throw InternalError(fmt::format("a design violates a {} cut", to_string(cut->family)));
  }
}

Plan BestPlan::plan() const {
  const std::scoped_lock lock(mutex_);
  return plan_;
}

double BestPlan::cost() const {
  const std::scoped_lock lock(mutex_);
  return plan_.cost;
}

}  // namespace ndcl

#include "model/optimality.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <limits>

#include "model/numbers/tolerances.hpp"
#include "ndcl/errors.hpp"

namespace ndcl {

Exact least_cost(const Instance& instance, double bound) {
  if (!(bound > 0)) return {};
  Exact exact(std::min(bound, std::numeric_limits<double>::max()));
  if (instance.cost_step() == 0) return exact;
  const Exact step(instance.cost_step());
  return (exact - std::min(exact * Exact(tolerance::written_sum), step * Exact(0.5))).rounded_up(step);
}

std::optional<Exact> stated_bound(const Instance& instance, const Solution& solution,
                                  const std::optional<Exact>& cost) {
  if (!solution.lower_bound) return std::nullopt;
  if (cost && solution.status == Status::optimal && *solution.lower_bound == cost->at_most()) return cost;
  return least_cost(instance, *solution.lower_bound);
}

bool judge(const Instance& instance, const Exact& cost, const Exact& bound) {
  if (bound - cost > cost * Exact(instance.cost_step() > 0 ? 0 : tolerance::written_sum)) {
    throw InternalError(
        fmt::format("the lower bound {} is above a design's cost of {}", bound.nearest(), cost.nearest()));
  }
  return cost - bound <= cost * Exact(instance.optimality_tolerance());
}

}  // namespace ndcl

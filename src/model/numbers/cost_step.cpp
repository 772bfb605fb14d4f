#include "model/numbers/cost_step.hpp"

#include <limits>
#include <utility>

#include "model/numbers/decimal.hpp"
#include "model/numbers/exact.hpp"
#include "model/numbers/tolerances.hpp"
#include "rules/trees/model/trees.hpp"

namespace ndcl {
namespace {

/// The greatest common divisor of decimals, digits * 10^exponent. Its digits never exceed those of one of them.
struct Divisor {
  Wide digits = 0;
  int exponent = 0;

  void include(Wide other_digits, int other_exponent) {
    if (other_digits == 0) return;
    if (digits == 0 || other_exponent < exponent) {
      std::swap(digits, other_digits);
      std::swap(exponent, other_exponent);
    }
    if (digits == 1) return;
    Wide rest = other_digits % digits;
    for (; other_exponent > exponent && rest != 0; --other_exponent) rest = rest * 10 % digits;
    while (rest != 0) rest = std::exchange(digits, rest) % rest;
  }
};

}  // namespace

std::optional<double> find_cost_step(const Instance& instance) {
  const auto least_computed = static_cast<std::int64_t>(power_of_ten(tolerance::computed_digits - 1));
  bool computed = instance.has_rounded_loads();
  const auto include = [&](Divisor& divisor, double number) {
    const Decimal value(number);
    computed = computed || (value.digits >= least_computed && value.places() > tolerance::most_stated_decimals);
    divisor.include(value.digits, value.exponent);
  };
  Divisor all;
  Divisor unit;
  Divisor demand;
  for (const Arc& arc : instance.arcs()) {
    for (int size = 0; size < arc.size_count(); ++size) include(all, arc.size(size).fixed_cost);
    include(all, arc.activation_cost);
    include(unit, arc.unit_cost);
  }
  for (const Node& node : instance.nodes()) {
    include(all, node.hub_cost);
    include(unit, node.handling_cost);
  }
  for (const Commodity& commodity : instance.commodities()) {
    include(demand, whole_demand(commodity).value_or(commodity.demand));
    if (commodity.is_optional()) include(all, commodity.unserved_cost.value_or(0));
  }
  all.include(unit.digits * demand.digits, unit.exponent + demand.exponent);
  if (all.digits == 0) return 0;

  // A double may not hold all the digits. The power of ten divides every cost too.
  Exact step(all.digits, all.exponent);
  if (Exact(step.nearest()) != step) step = Exact(1, all.exponent);
  const double value = step.nearest();
  if (value < (computed ? tolerance::finest_computed_step : std::numeric_limits<double>::min())) return std::nullopt;
  return value;
}

}  // namespace ndcl

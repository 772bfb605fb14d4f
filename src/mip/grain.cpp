#include "mip/grain.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <set>

#include "model/numbers/tolerances.hpp"

namespace ndcl {
namespace {

/// Enough for a division by 12, 52 or 365. A number that is no such fraction passes for one about once in a hundred.
constexpr Load most_denominator = 1000;

/// The denominator of a simple fraction so near the value that a solver could not tell them apart; 1 if there is none.
Load denominator_of(double value) {
  for (Load denominator = 1; denominator <= most_denominator; ++denominator) {
    const double numerator = value * static_cast<double>(denominator);
    if (std::abs(numerator - std::round(numerator)) <= tolerance::solver_integrality) return denominator;
  }
  return 1;
}

}  // namespace

Grain::Grain(const Network& network) {
  std::set<Load> loads;
  for (const CommodityId id : network.starting.all()) loads.insert(network.commodities[id].demand);
  if (loads.empty()) return;
  // The numerator is the user's 1, or the power of ten that is nearest below it and below every demand.
  const auto one = static_cast<Load>(network.instance.load_scale());
  while (numerator_ <= std::min(one, *loads.begin()) / 10) numerator_ *= 10;
  if (numerator_ == 1) return;

  // Capacities count too, since several units, or a unit and what exists, can add their fractions up.
  const double largest = static_cast<double>(*loads.rbegin()) / static_cast<double>(numerator_);
  for (const LinkId id : network.links.ids()) {
    const Link& link = network.links[id];
    if (link.is_plain() && link.max_units <= 1) continue;
    loads.insert(link.existing());
    for (const VariableId size : network.sizes_of(id)) loads.insert(network.variables[size].capacity);
  }
  std::set<Load> denominators;
  for (const Load load : loads)
    denominators.insert(denominator_of(static_cast<double>(load % numerator_) / static_cast<double>(numerator_)));
  // The simplest fraction, and more for as long as a solver can tell one grain from the largest demand.
  for (const Load denominator : denominators) {
    const Load common = std::lcm(denominator_, denominator);
    if (denominator_ == 1 || static_cast<double>(common) * largest * tolerance::solver_integrality <= 1)
      denominator_ = common;
  }
}

std::optional<Grain::Parts> Grain::split(Load load) const {
  const Wide total = static_cast<Wide>(load) * denominator_;
  const Wide grains = (total + numerator_ / 2) / numerator_;
  const Wide residue = total - grains * numerator_;
  const double share = static_cast<double>(residue) / static_cast<double>(numerator_);
  if (std::abs(share) > tolerance::solver_integrality * static_cast<double>(denominator_)) return std::nullopt;
  return Parts{grains, residue};
}

}  // namespace ndcl

#include "mip/spare_units.hpp"

#include <algorithm>

#include "rules/vehicles/graph/vehicles.hpp"

namespace ndcl {
namespace {

/// A size's limit is also the coefficient that ties it to its link's activation. Beyond this, a solver's tolerance on
/// whole numbers comes near to letting a unit be built unseen.
constexpr std::int64_t most_spare_units = 1000;

ByVariable<bool> priced_variables(const Network& network, const Prices* prices) {
  ByVariable<bool> is_priced(network.variables.size(), false);
  if (prices == nullptr) return is_priced;
  for (const VariableId id : network.variables.ids())
    is_priced[id] = network.activation_of(network.variables[id].link).exists();
  for (const proof::Inequality& cut : prices->cuts) {
    if (cut.counts_spare_units) continue;
    for (const auto& [variable, coefficient] : cut.design) is_priced[variable] = true;
  }
  return is_priced;
}

}  // namespace

SpareUnits spare_units(const Network& network, const Prices* prices, const Domain* reduced, const Start& start) {
  const Domain& domain = reduced != nullptr ? *reduced : network.domain;
  const std::vector<std::vector<std::int64_t>> useful =
      network.vehicles ? most_useful_units(network.instance) : std::vector<std::vector<std::int64_t>>();
  const ByVariable<bool> is_priced = priced_variables(network, prices);
  SpareUnits spare;
  for (const LinkId link : IndexRange<LinkId>{0, network.stated_links}) {
    const Arc& arc = network.instance.arcs()[link.number()];
    const bool is_ruled = network.vehicles && network.vehicles->rules(link);
    if (reduced != nullptr && !is_ruled) continue;
    const VariableId activation = network.activation_of(link);
    int index = 0;
    for (const VariableId size : network.sizes_of(link)) {
      std::int64_t stated = activation.exists() ? std::min(arc.size(index).max_units, most_spare_units) : arc.max_units;
      if (is_ruled)
        stated = network.vehicles->spare(network, domain, size) > 0
                     ? std::max({stated, useful[link.number()][index], start.units[size]})
                     : 0;
      ++index;
      const std::int64_t most = domain.units(size).most;
      if (stated <= most) continue;
      const bool needs_total = is_priced[size] && most > 0;
      (needs_total ? spare.totals : spare.raised).emplace_back(size, stated);
      if (!needs_total && activation.exists()) spare.raised.emplace_back(activation, 1);
    }
  }
  return spare;
}

}  // namespace ndcl

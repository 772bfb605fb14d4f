#include "mip/spare_units.hpp"

#include <algorithm>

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
    for (const auto& [variable, coefficient] : cut.design) is_priced[variable] = true;
  }
  return is_priced;
}

}  // namespace

SpareUnits spare_units(const Network& network, const Prices* prices) {
  const ByVariable<bool> is_priced = priced_variables(network, prices);
  SpareUnits spare;
  for (const LinkId link : IndexRange<LinkId>{0, network.stated_links}) {
    const Arc& arc = network.stated().arcs()[link.number()];
    const VariableId activation = network.activation_of(link);
    int index = 0;
    for (const VariableId size : network.sizes_of(link)) {
      const std::int64_t stated =
          activation.exists() ? std::min(arc.size(index++).max_units, most_spare_units) : arc.max_units;
      const std::int64_t most = network.domain.units(size).most;
      if (stated <= most) continue;
      const bool needs_total = is_priced[size] && most > 0;
      (needs_total ? spare.totals : spare.raised).emplace_back(size, stated);
      if (!needs_total && activation.exists()) spare.raised.emplace_back(activation, 1);
    }
  }
  return spare;
}

}  // namespace ndcl

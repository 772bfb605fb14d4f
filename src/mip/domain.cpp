#include "mip/domain.hpp"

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
    is_priced[id] = !network.links[network.variables[id].link].is_plain();
  for (const proof::Inequality& cut : prices->cuts) {
    for (const auto& [variable, coefficient] : cut.design) is_priced[variable] = true;
  }
  return is_priced;
}

void restore_stated_limits(const Network& network, LinkId link, const ByVariable<bool>& is_priced, Domain& domain) {
  const Arc& arc = network.stated().arcs()[link.number()];
  int index = 0;
  for (const VariableId size : network.sizes_of(link)) {
    const std::int64_t stated =
        arc.is_plain() ? arc.max_units : std::min(arc.size(index++).max_units, most_spare_units);
    std::int64_t& most = domain.most_units[size];
    if (stated <= most) continue;
    if (is_priced[size] && most > 0) {
      domain.totals.emplace_back(size, stated);
    } else {
      most = stated;
      if (!arc.is_plain()) domain.most_units[link] = 1;
    }
  }
}

}  // namespace

std::vector<ArcId> usable_arcs(const Network& network, CommodityId commodity) {
  std::vector<ArcId> arcs;
  for (const ArcId arc : network.arcs.ids()) {
    if (may_use(network, {arc, commodity})) arcs.push_back(arc);
  }
  return arcs;
}

Domain full_domain(const Network& network, const Prices* prices) {
  Domain domain;
  domain.arcs.resize(network.commodities.size());
  domain.least_units.resize(network.variables.size());
  for (const DesignVariable& variable : network.variables) domain.most_units.push_back(variable.max_units);
  const ByVariable<bool> is_priced = priced_variables(network, prices);
  for (const LinkId link : network.links.ids()) {
    if (is_stated(network, link)) restore_stated_limits(network, link, is_priced, domain);
  }
  for (const CommodityId id : network.starting.all()) domain.arcs[id] = usable_arcs(network, id);
  return domain;
}

}  // namespace ndcl

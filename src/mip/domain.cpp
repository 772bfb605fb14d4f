#include "mip/domain.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "ndcl/errors.hpp"

namespace ndcl {

std::int64_t count_pairs(const Network& network) {
  std::vector<Load> max_loads;
  for (const NetworkArc& arc : network.arcs) {
    if (arc.useful) max_loads.push_back(network.links[arc.link].max_load());
  }
  std::sort(max_loads.begin(), max_loads.end());
  std::int64_t pairs = 0;
  for (const CommodityId id : network.starting.all()) {
    const NetworkCommodity& commodity = network.commodities[id];
    const auto fits = [&](ArcId arc) { return network.arcs[arc].useful && network.fits(commodity.demand, arc); };
    pairs += max_loads.end() - std::lower_bound(max_loads.begin(), max_loads.end(), commodity.demand);
    pairs -= std::ranges::count_if(network.entering[commodity.origin], fits);
    pairs -= std::ranges::count_if(network.leaving[commodity.destination],
                                   [&](ArcId arc) { return fits(arc) && network.arcs[arc].head != commodity.origin; });
  }
  return pairs;
}

void require_size(std::int64_t pairs, const ExportOptions& options) {
  const std::int64_t nonzeros = pairs * (options.formulation == Formulation::strong ? 5 : 3);
  if (nonzeros <= options.max_nonzeros) return;
  const char* remedy = 3 * pairs <= options.max_nonzeros ? "--formulation tight leaves out most linking rows"
                       : options.core                    ? "a smaller --core-size keeps fewer"
                       : options.reduce                  ? "--core keeps only promising variables, as a heuristic"
                                                         : "--reduce drops what no cheaper design can use, and --core "
                                                           "keeps only promising variables, as a heuristic";
  throw InputError(fmt::format(
      "the model is too large: {}{} flow variables and {} nonzeros, against a limit of {}; {}; --max-nonzeros raises "
      "the limit",
      options.reduce || options.core ? "at least " : "", pairs, nonzeros, options.max_nonzeros, remedy));
}

Domain full_domain(const Network& network) {
  Domain domain;
  domain.arcs.resize(network.commodities.size());
  domain.least_units.resize(network.variables.size());
  for (const DesignVariable& variable : network.variables) domain.most_units.push_back(variable.max_units);
  for (const CommodityId id : network.starting.all()) {
    for (const ArcId arc : network.arcs.ids()) {
      if (may_use(network, {arc, id})) domain.arcs[id].push_back(arc);
    }
  }
  return domain;
}

}  // namespace ndcl

#include "mip/domain.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "ndcl/errors.hpp"

namespace ndcl {

std::int64_t count_pairs(const Network& network) {
  std::vector<Load> widths;
  for (const NetworkArc& arc : network.arcs) {
    if (arc.useful) widths.push_back(arc.width);
  }
  std::sort(widths.begin(), widths.end());
  std::int64_t pairs = 0;
  for (const int index : network.starting.all()) {
    const NetworkCommodity& commodity = network.commodities[index];
    const auto fits = [&](int arc) { return network.arcs[arc].useful && network.arcs[arc].width >= commodity.demand; };
    pairs += widths.end() - std::lower_bound(widths.begin(), widths.end(), commodity.demand);
    pairs -= std::ranges::count_if(network.entering[commodity.origin], fits);
    pairs -= std::ranges::count_if(network.leaving[commodity.destination],
                                   [&](int arc) { return fits(arc) && network.arcs[arc].head != commodity.origin; });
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
  Domain domain{
      std::vector<std::vector<int>>(network.commodities.size()), std::vector<std::int64_t>(network.arcs.size()), {}};
  for (const NetworkArc& arc : network.arcs) domain.most_units.push_back(arc.units);
  for (const int index : network.starting.all()) {
    for (int arc = 0; arc < network.arc_count(); ++arc) {
      if (may_use(network.commodities[index], network.arcs[arc])) domain.arcs[index].push_back(arc);
    }
  }
  return domain;
}

}  // namespace ndcl

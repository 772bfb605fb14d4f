#include "cuts/cutset.hpp"

namespace ndcl {

std::vector<LinkId> links_under(const Network& network, std::span<const ArcId> arcs) {
  std::vector<LinkId> links;
  std::vector<LinkId> shared;
  links.reserve(arcs.size());
  for (const ArcId arc : arcs) (network.link_of(arc).is_shared() ? shared : links).push_back(network.arcs[arc].link);
  std::sort(shared.begin(), shared.end());
  links.insert(links.end(), shared.begin(), std::unique(shared.begin(), shared.end()));
  return links;
}

Cut make_cut(const Network& network, CutsetDerivation derivation) {
  for (auto* list : {&derivation.nodes, &derivation.flow_arcs, &derivation.full_arcs})
    std::sort(list->begin(), list->end());
  const auto has = [](const std::vector<int>& list, auto id) {
    return std::binary_search(list.begin(), list.end(), id.number());
  };
  const std::vector<CommodityId> commodities = to_ids<CommodityId>(derivation.commodities);
  Load demand = 0;
  Load smallest = limits::total_load;
  for (const CommodityId id : commodities) {
    demand += network.commodities[id].total_demand();
    smallest = std::min(smallest, network.commodities[id].demand);
  }
  const auto usable = [&](LinkId link, Load capacity) -> Wide {
    return smallest <= network.links[link].max_load() ? std::min(capacity, demand) : 0;
  };

  Cut cut{.family = derivation.flow_arcs.empty() ? CutFamily::cover : CutFamily::flow_cover};
  std::vector<ArcId> counted;
  std::size_t leaving_flow_arcs = 0;
  for (const bool reversed : {false, true}) {
    if (!derivation.both_ways && reversed != derivation.reversed) continue;
    std::vector<CommodityId> crossing = commodities;
    if (derivation.both_ways)
      std::erase_if(crossing,
                    [&](CommodityId id) { return !has(derivation.nodes, network.commodities[id].from(reversed)); });
    for (const int node : derivation.nodes) {
      for (const ArcId arc : network.arcs_from(NodeId(node), reversed)) {
        if (has(derivation.nodes, network.arcs[arc].to(reversed))) continue;
        if (has(derivation.flow_arcs, arc)) {
          cut.add_load(network, arc, crossing, 1);
          ++leaving_flow_arcs;
        } else {
          counted.push_back(arc);
        }
      }
    }
  }
  const std::vector<LinkId> links = links_under(network, counted);
  Wide needed = demand;
  for (const LinkId id : links) {
    const Link& link = network.links[id];
    needed -= has(derivation.full_arcs, id) ? usable(id, link.capacity) * link.max_units : usable(id, link.existing());
  }
  const Rounding<Wide> rounding(needed, derivation.divisor);
  cut.least = rounding(needed);
  // If no term is negative, a unit that covers all that is needed does no more by being larger.
  const bool has_returning = leaving_flow_arcs < derivation.flow_arcs.size();
  const Wide enough = has_returning || !derivation.full_arcs.empty() ? demand : std::max<Wide>(0, needed);
  for (const LinkId link : links) {
    for (const VariableId size : network.sizes_of(link)) {
      const Wide capacity = usable(link, network.variables[size].capacity);
      const bool is_full = has(derivation.full_arcs, link);
      cut.add_units(size, static_cast<Load>(is_full ? -rounding(-capacity) : rounding(std::min(enough, capacity))));
      if (is_full) cut.least -= rounding(-capacity) * network.links[link].max_units;
    }
  }
  for (const ArcId arc : to_ids<ArcId>(derivation.flow_arcs)) {
    if (!has_returning || has(derivation.nodes, network.arcs[arc].from(derivation.reversed))) continue;
    for (const VariableId size : network.sizes_of(network.arcs[arc].link)) {
      const Wide capacity = usable(network.arcs[arc].link, network.variables[size].capacity);
      cut.add_units(size, static_cast<Load>(capacity + rounding(-capacity)));
    }
    cut.add_load(network, arc, commodities, -1);
  }
  cut.derivation = std::move(derivation);
  return cut;
}

double estimate_violation(const FractionalPoint& point, std::span<const ArcId> chosen, double demand, double leak,
                          double divisor, bool complement) {
  const Network& network = point.network();
  const auto capacity = [&](ArcId arc) { return std::min(static_cast<double>(network.link_of(arc).capacity), demand); };
  const auto most_units = [&](ArcId arc) { return static_cast<double>(network.link_of(arc).max_units); };
  const auto is_full = [&](ArcId arc) { return complement && is_nearly_full(point, arc); };
  double needed = demand;
  for (const ArcId arc : chosen)
    needed -= is_full(arc) ? capacity(arc) * most_units(arc) : static_cast<double>(network.link_of(arc).existing());
  if (!complement && needed <= 0) return 0;
  const Rounding<double> rounding(needed, std::min(divisor, demand));
  double missing = rounding(needed) - leak;
  for (const ArcId arc : chosen) {
    missing -= is_full(arc) ? rounding(-capacity(arc)) * (most_units(arc) - point.units_under(arc))
                            : rounded_units(point, arc, rounding, complement ? demand : needed);
  }
  return missing / std::max(1.0, rounding.remainder);
}

}  // namespace ndcl

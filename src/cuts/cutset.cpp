#include "cuts/cutset.hpp"

namespace ndcl {

Cut make_cut(const Network& network, CutsetDerivation derivation) {
  for (auto* list : {&derivation.nodes, &derivation.flow_arcs, &derivation.full_arcs})
    std::sort(list->begin(), list->end());
  const auto has = [](const std::vector<int>& list, int item) {
    return std::binary_search(list.begin(), list.end(), item);
  };
  Load demand = 0;
  Load smallest = limits::total_load;
  for (const int index : derivation.commodities) {
    demand += network.commodities[index].demand * network.commodities[index].count;
    smallest = std::min(smallest, network.commodities[index].demand);
  }
  const auto capacity = [&](int arc) -> Wide {
    return network.arcs[arc].width < smallest ? 0 : std::min(network.arcs[arc].capacity, demand);
  };
  Wide needed = demand;
  for (const int arc : derivation.full_arcs) needed -= capacity(arc) * network.arcs[arc].units;
  const Rounding<Wide> round(needed, derivation.divisor);

  Cut cut{.family = derivation.flow_arcs.empty() ? CutFamily::cover : CutFamily::flow_cover, .least = round(needed)};
  const auto is_inside = [&](int arc) {
    return has(derivation.nodes, network.arcs[arc].tail) && has(derivation.nodes, network.arcs[arc].head);
  };
  for (const int node : derivation.nodes) {
    for (const int arc : (derivation.reversed ? network.entering : network.leaving)[node]) {
      if (is_inside(arc)) continue;
      if (has(derivation.flow_arcs, arc)) {
        cut.add_load(network, arc, derivation.commodities, 1);
      } else if (has(derivation.full_arcs, arc)) {
        cut.add_units(arc, static_cast<Load>(-round(-capacity(arc))));
        cut.least -= round(-capacity(arc)) * network.arcs[arc].units;
      } else {
        cut.add_units(arc, static_cast<Load>(round(capacity(arc))));
      }
    }
  }
  for (const int arc : derivation.flow_arcs) {
    if (has(derivation.nodes, derivation.reversed ? network.arcs[arc].head : network.arcs[arc].tail)) continue;
    cut.add_units(arc, static_cast<Load>(capacity(arc) + round(-capacity(arc))));
    cut.add_load(network, arc, derivation.commodities, -1);
  }
  cut.derivation = std::move(derivation);
  return cut;
}

double estimate_violation(const FractionalPoint& point, std::span<const int> chosen, double demand, double leak,
                          double divisor, bool complement) {
  const std::vector<NetworkArc>& arcs = point.network().arcs;
  const auto capacity = [&](int arc) { return std::min(static_cast<double>(arcs[arc].capacity), demand); };
  const auto is_full = [&](int arc) { return complement && is_nearly_full(point, arc); };
  double needed = demand;
  for (const int arc : chosen) needed -= is_full(arc) ? capacity(arc) * static_cast<double>(arcs[arc].units) : 0;
  const Rounding<double> round(needed, std::min(divisor, demand));
  double missing = round(needed) - leak;
  for (const int arc : chosen) {
    missing -= is_full(arc) ? round(-capacity(arc)) * (static_cast<double>(arcs[arc].units) - point.units(arc))
                            : round(capacity(arc)) * point.units(arc);
  }
  return missing / std::max(1.0, round.remainder);
}

}  // namespace ndcl

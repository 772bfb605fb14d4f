#include "design/plan.hpp"

#include <algorithm>

#include "model/decimal.hpp"

namespace ndcl {

std::vector<int> copy_commodities(const Network& network) {
  std::vector<int> commodities;
  commodities.reserve(network.copies);
  for (int index = 0; index < network.commodity_count(); ++index) {
    commodities.insert(commodities.end(), network.commodities[index].count, index);
  }
  return commodities;
}

Paths for_each_copy(const Network& network, const Paths& by_commodity) {
  Paths paths;
  for (const int commodity : copy_commodities(network)) paths.push_back(by_commodity[commodity]);
  return paths;
}

Design to_design(const Network& network, const Paths& paths) {
  Design design;
  std::vector<Load> loads(network.arcs.size());
  std::vector<const Path*> sorted;
  const Path* next = paths.data();
  for (int index = 0; index < network.commodity_count(); ++index) {
    const Commodity& stated = network.instance.commodities()[index];
    if (stated.origin == stated.destination && stated.count > 0) design.routes.push_back({index, stated.count, {}});
    sorted.clear();
    for (int copy = 0; copy < network.commodities[index].count; ++copy) sorted.push_back(next++);
    std::sort(sorted.begin(), sorted.end(), [](const Path* one, const Path* other) { return *one < *other; });
    for (std::size_t at = 0; at < sorted.size(); ++at) {
      if (at == 0 || *sorted[at] != *sorted[at - 1]) design.routes.push_back({index, 0, *sorted[at]});
      ++design.routes.back().count;
      for (const int arc : *sorted[at]) loads[arc] += network.commodities[index].demand;
    }
  }
  for (int arc = 0; arc < network.arc_count(); ++arc) {
    if (loads[arc] == 0) continue;
    design.open_arcs.push_back({arc, ceil_divide(loads[arc], network.arcs[arc].capacity),
                                static_cast<double>(loads[arc]) / network.instance.load_scale()});
  }
  return design;
}

Paths to_paths(const Network& network, const Design& design) {
  std::vector<int> next_copy;
  std::vector<int> end_copy;
  for (const NetworkCommodity& commodity : network.commodities) {
    next_copy.push_back(end_copy.empty() ? 0 : end_copy.back());
    end_copy.push_back(next_copy.back() + commodity.count);
  }
  Paths paths(network.copies);
  CycleCutter cutter(network);
  for (const Route& route : design.routes) {
    if (route.commodity < 0 || route.commodity >= network.commodity_count()) continue;
    const NetworkCommodity& commodity = network.commodities[route.commodity];
    int node = commodity.origin;
    for (const int arc : route.arcs) {
      node = arc >= 0 && arc < network.arc_count() && network.arcs[arc].tail == node ? network.arcs[arc].head : -1;
    }
    if (node != commodity.destination) continue;
    Path path = route.arcs;
    cutter.cut(path, [](int /*arc*/) {});
    if (std::any_of(path.begin(), path.end(), [&](int arc) { return network.arcs[arc].width < commodity.demand; }))
      continue;
    for (std::int64_t copy = 0; copy < route.count && next_copy[route.commodity] < end_copy[route.commodity]; ++copy) {
      paths[next_copy[route.commodity]++] = path;
    }
  }
  return paths;
}

}  // namespace ndcl

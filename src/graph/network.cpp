#include "graph/network.hpp"

#include "graph/reachability.hpp"

namespace ndcl {
namespace {

std::vector<NetworkArc> scaled_arcs(const Instance& instance) {
  std::vector<NetworkArc> arcs;
  arcs.reserve(instance.arcs().size());
  for (int index = 0; index < instance.arc_count(); ++index) {
    const Arc& arc = instance.arcs()[index];
    const Load capacity = instance.usable_capacity(index);
    const std::int64_t units = instance.usable_units(index);
    arcs.push_back(
        {arc.tail, arc.head, arc.fixed_cost, arc.unit_cost / instance.load_scale(), capacity, units, capacity * units});
  }
  return arcs;
}

std::vector<NetworkCommodity> scaled_commodities(const Instance& instance) {
  std::vector<NetworkCommodity> commodities;
  for (int index = 0; index < instance.commodity_count(); ++index) {
    const Commodity& commodity = instance.commodities()[index];
    commodities.push_back({commodity.origin, commodity.destination, instance.scaled_demand(index),
                           commodity.needs_route() ? static_cast<int>(commodity.count) : 0});
  }
  return commodities;
}

}  // namespace

Network::Network(const Instance& source)
    : instance(source),
      node_count(source.node_count()),
      arcs(scaled_arcs(source)),
      commodities(scaled_commodities(source)),
      leaving(node_count, arc_count(), [&](int arc) { return arcs[arc].tail; }),
      entering(node_count, arc_count(), [&](int arc) { return arcs[arc].head; }),
      starting(node_count, commodity_count(),
               [&](int index) { return commodities[index].count > 0 ? commodities[index].origin : -1; }),
      ending(node_count, commodity_count(),
             [&](int index) { return commodities[index].count > 0 ? commodities[index].destination : -1; }) {
  Load total = 0;
  for (const int index : starting.all()) {
    const NetworkCommodity& commodity = commodities[index];
    copies += commodity.count;
    total += commodity.demand * commodity.count;
    equal_demands = equal_demands && commodity.demand == commodities[starting.all().front()].demand;
  }
  if (copies > 0) mean_demand = static_cast<double>(total) / static_cast<double>(copies);
  prune_arcs(*this);
}

}  // namespace ndcl

#include "bound/opening/transshipment.hpp"

#include <lemon/network_simplex.h>
#include <lemon/smart_graph.h>

#include <algorithm>
#include <cmath>

#include "bound/relaxation/dual_state.hpp"

namespace ndcl {
namespace {

constexpr int most_transshipment_arcs = 200'000;  // The simplex cannot be stopped, and then takes about a second.
// The simplex needs whole costs. The dearest arc gets this many, so that no path's sum overflows.
constexpr double cost_ticks = 1e12;

}  // namespace

std::optional<DualStart> price_transshipment(const Network& network) {
  if (network.arc_count() > most_transshipment_arcs) return std::nullopt;
  using Graph = lemon::SmartDigraph;
  Graph graph;
  for (int node = 0; node < network.node_count; ++node) graph.addNode();
  const auto vertex = [](NodeId node) { return Graph::nodeFromId(node.number()); };
  Graph::NodeMap<Load> supplies(graph, 0);
  for (const NetworkCommodity& commodity : network.commodities) {
    supplies[vertex(commodity.origin)] += commodity.total_demand();
    supplies[vertex(commodity.destination)] -= commodity.total_demand();
  }
  Load shipped = 0;
  for (const NodeId node : network.nodes()) shipped += std::max<Load>(0, supplies[vertex(node)]);
  double dearest = 0;
  for (const ArcId arc : network.arcs.ids())
    dearest = std::max(dearest, network.domain.allows(arc) ? network.full_rate(arc) : 0);
  if (shipped < network.total_demand / 2 || !std::isnormal(dearest / cost_ticks)) return std::nullopt;

  const double tick = dearest / cost_ticks;
  Graph::ArcMap<Load> capacities(graph);
  Graph::ArcMap<Load> costs(graph);
  for (const ArcId id : network.arcs.ids()) {
    if (!network.domain.allows(id)) continue;
    const Link& link = network.link_of(id);
    const auto add = [&](Load capacity, double rate) {
      if (capacity <= 0) return;
      const Graph::Arc arc = graph.addArc(vertex(network.arcs[id].tail), vertex(network.arcs[id].head));
      capacities[arc] = std::min(capacity, shipped);
      costs[arc] = std::llround(rate / tick);
    };
    add(link.existing(), network.arcs[id].unit_cost);
    add(link.max_load() - link.existing(), network.full_rate(id));
  }
  lemon::NetworkSimplex<Graph, Load> simplex(graph);
  if (simplex.upperMap(capacities).costMap(costs).supplyMap(supplies).run() != simplex.OPTIMAL) return std::nullopt;

  ByArc<double> alpha = spread_over_arcs(network, opening_costs(network));
  for (const ArcId id : network.arcs.ids()) {
    const NetworkArc& arc = network.arcs[id];
    const Link& link = network.links[arc.link];
    const double rise = tick * (static_cast<double>(simplex.potential(vertex(arc.head))) -
                                static_cast<double>(simplex.potential(vertex(arc.tail))));
    double& own = alpha[link.is_shared() ? forward_arc(arc.link) : id];
    if (network.domain.allows(id)) own = std::max(own, (rise - arc.unit_cost) * static_cast<double>(link.capacity));
  }
  return DualStart{.prices = {.capacity_prices = stated_alpha(network, alpha)}};
}

}  // namespace ndcl

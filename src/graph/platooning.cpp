#include "ndcl/platooning.hpp"

#include <map>

#include "graph/shortest_paths.hpp"
#include "model/rounded_loads.hpp"
#include "runtime/parallel.hpp"

namespace ndcl {
namespace {

struct LoneLength {
  double operator()(int position, NodeId /*tail*/, NodeId /*head*/) const {
    const ArcId arc = graph->arcs()[position];
    if (!network->domain.allows(arc, demand)) return unreachable;
    return network->link_of(arc).install_for(demand).cost + network->arcs[arc].unit_cost * static_cast<double>(demand);
  }
  const Network* network = nullptr;
  const Digraph* graph = nullptr;
  Load demand = 0;
};

/// One search serves the commodities of an origin that have the same demand.
double cost_from(const Network& network, NodeId origin, ShortestPaths<LoneLength>& search) {
  std::map<Load, std::map<NodeId, double>> copies;
  for (const CommodityId id : network.starting[origin]) {
    const NetworkCommodity& commodity = network.commodities[id];
    copies[commodity.demand][commodity.destination] += static_cast<double>(commodity.count);
  }
  double cost = 0;
  for (auto& [demand, waiting] : copies) {
    search.length().demand = demand;
    for (search.start(origin); !waiting.empty();) {
      const NodeId node = search.settle();
      if (!node.exists()) return unreachable;
      if (const auto arrived = waiting.extract(node)) cost += arrived.mapped() * search.distance(node);
    }
  }
  return cost;
}

}  // namespace

double cost_alone(const Instance& instance, int threads) {
  const std::optional<RelaxedLoads> relaxed = relax_if_rounded(instance);
  const Network network(relaxed ? relaxed->instance : instance);
  const Digraph graph(network, network.domain, false);
  double total = 0;
  with_threads(threads, [&] {
    PerThread<ShortestPaths<LoneLength>> searches;
    std::vector<double> parts;
    const int blocks = block_count(network.node_count, 10.0 * network.commodity_count() * network.arc_count());
    total = sum_blocks(network.node_count, blocks, parts, [&](int begin, int end) {
      ShortestPaths<LoneLength>& search = searches.local(graph);
      search.length() = {&network, &graph};
      double cost = 0;
      for (const NodeId origin : IndexRange<NodeId>{begin, end}) cost += cost_from(network, origin, search);
      return cost;
    });
  });
  return total;
}

}  // namespace ndcl

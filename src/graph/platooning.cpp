#include "ndcl/platooning.hpp"

#include <map>

#include "graph/shortest_paths.hpp"
#include "model/decimal.hpp"
#include "runtime/parallel.hpp"

namespace ndcl {
namespace {

struct LoneLength {
  double operator()(int position, int /*tail*/, int /*head*/) const {
    const NetworkArc& arc = network->arcs[graph->arcs()[position]];
    if (arc.width < demand) return unreachable;
    const Load units = demand <= arc.capacity ? 1 : ceil_divide(demand, arc.capacity);
    return arc.fixed_cost * static_cast<double>(units) + arc.unit_cost * static_cast<double>(demand);
  }
  const Network* network = nullptr;
  const Digraph* graph = nullptr;
  Load demand = 0;
};

/// One search serves the commodities of an origin that have the same demand.
double cost_from(const Network& network, int origin, ShortestPaths<LoneLength>& search) {
  std::map<Load, std::map<int, double>> copies;
  for (const int index : network.starting[origin]) {
    const NetworkCommodity& commodity = network.commodities[index];
    copies[commodity.demand][commodity.destination] += commodity.count;
  }
  double cost = 0;
  for (auto& [demand, waiting] : copies) {
    search.length().demand = demand;
    for (search.start(origin); !waiting.empty();) {
      const int node = search.settle();
      if (node < 0) return unreachable;
      if (const auto arrived = waiting.extract(node)) cost += arrived.mapped() * search.distance(node);
    }
  }
  return cost;
}

}  // namespace

double cost_alone(const Instance& instance, int threads) {
  const Network network(instance);
  const Digraph graph(network, false);
  double total = 0;
  with_threads(threads, [&] {
    PerThread<ShortestPaths<LoneLength>> searches;
    std::vector<double> parts;
    const int blocks = block_count(network.node_count, 10.0 * network.commodity_count() * network.arc_count());
    total = sum_blocks(network.node_count, blocks, parts, [&](int begin, int end) {
      ShortestPaths<LoneLength>& search = searches.local(graph);
      search.length() = {&network, &graph};
      double cost = 0;
      for (int origin = begin; origin < end; ++origin) cost += cost_from(network, origin, search);
      return cost;
    });
  });
  return total;
}

}  // namespace ndcl

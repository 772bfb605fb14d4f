#include "bound/opening/potentials.hpp"

#include <algorithm>

namespace ndcl {
namespace {

// No set grows from an end that this many times more commodities share than the other: they would all price one cut.
constexpr double lopsided_sharing = 8;

}  // namespace

Potentials::Search::Search(const Network& network, const Digraph& graph) : paths(graph) {
  Length& length = paths.length();
  for (const ArcId arc : graph.arcs()) {
    length.rates.push_back(network.arcs[arc].unit_cost);
    length.largest_demands.push_back(network.domain.largest_demand(arc));
  }
  length.prices.resize(length.rates.size());
}

CommodityDual Potentials::prepare(CommodityId id, double kept, bool is_measured) const {
  const DualState& state = relaxation_.state();
  const Network& network = state.network;
  const NetworkCommodity& commodity = network.commodities[id];
  const auto starting = static_cast<double>(network.starting[commodity.origin].size());
  const auto ending = static_cast<double>(network.ending[commodity.destination].size());
  CommodityDual dual{id, {starting <= lopsided_sharing * ending, ending <= lopsided_sharing * starting}};
  for (const Support::Pair& pair : state.support.pairs(id)) {
    const double price = kept * state.centre.linking[pair.slot];
    if (price > 0) dual.prices.push_back({pair.arc, price});
  }
  // A path of no length makes all distances that matter zero.
  const auto has_length = [&](ArcId arc) { return network.arcs[arc].unit_cost > 0; };
  if (is_measured && (!dual.prices.empty() || std::ranges::any_of(relaxation_.paths()[id], has_length)))
    dual.potentials.resize(network.node_count);
  return dual;
}

// A set that grows from one end pays least where the potentials are the distances from the other.
double Potentials::measure(CommodityDual& dual) {
  if (dual.potentials.empty()) return 0;
  const double share = dual.grows[0] && dual.grows[1] ? 0.5 : 1;
  double work = 0;
  for (const bool reversed : {false, true}) {
    if (dual.grows.at(reversed ? 0 : 1)) work += add_distances(dual, reversed, share);
  }
  return work;
}

// The distances stop at that of the far end, and count from there, so that the nodes beyond stay at zero.
double Potentials::add_distances(CommodityDual& dual, bool reversed, double share) {
  const Network& network = relaxation_.state().network;
  const NetworkCommodity& commodity = network.commodities[dual.commodity];
  const Digraph& graph = graphs_.along(reversed);
  ShortestPaths<Length>& search = searches_.at(reversed ? 1 : 0).local(network, graph).paths;
  Length& length = search.length();
  length.demand = commodity.demand;
  length.reach = network.reach.of(dual.commodity);
  for (const auto& [arc, price] : dual.prices) length.prices[graph.position(arc)] = price;
  search.start(commodity.from(reversed));
  double radius = 0;
  for (NodeId node; node != commodity.to(reversed) && (node = search.settle()).exists();)
    radius = search.distance(node);
  for (const NodeId node : search.settled())
    dual.potentials[node] += (reversed ? -share : share) * (search.distance(node) - radius);
  for (const auto& [arc, price] : dual.prices) length.prices[graph.position(arc)] = 0;
  return 60 * static_cast<double>(search.settled().size()) + 6 * static_cast<double>(search.scanned());
}

}  // namespace ndcl

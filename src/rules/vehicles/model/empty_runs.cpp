#include "rules/vehicles/model/empty_runs.hpp"

#include <lemon/network_simplex.h>
#include <lemon/smart_graph.h>

#include <algorithm>
#include <cmath>

#include "ndcl/errors.hpp"

namespace ndcl {

// One more node takes or gives any number of vehicles for the fine, so there is always a flow.
EmptyRuns::EmptyRuns(std::span<const std::int64_t> surplus, std::span<const Leg> legs, double fine) {
  using Graph = lemon::SmartDigraph;
  const auto stops = static_cast<int>(surplus.size());
  Graph graph;
  graph.reserveArc(static_cast<int>(legs.size()) + 2 * stops);
  for (int stop = 0; stop <= stops; ++stop) graph.addNode();
  const auto join = [&](int tail, int head) { graph.addArc(Graph::nodeFromId(tail), Graph::nodeFromId(head)); };
  for (const Leg& leg : legs) join(leg.tail, leg.head);
  for (int stop = 0; stop < stops; ++stop) {
    join(stop, stops);
    join(stops, stop);
  }

  // The simplex needs whole costs. A power of ten keeps decimal ones exact, and this one lets no path overflow. A leg
  // that is dearer than the fines at its two ends is never taken.
  const double ticks = std::pow(10.0, std::min(100.0, std::floor(std::log10(1e17 / (stops + 1) / fine))));
  Graph::NodeMap<std::int64_t> supplies(graph, 0);
  std::int64_t shipped = 0;
  for (int stop = 0; stop < stops; ++stop) {
    supplies[Graph::nodeFromId(stop)] = surplus[stop];
    shipped += std::abs(surplus[stop]);
  }
  // No leg that is full by this limit may pass for one that is full by its own, since that would change the prices.
  Graph::ArcMap<std::int64_t> capacities(graph, shipped + 1);
  Graph::ArcMap<std::int64_t> costs(graph, std::llround(fine * ticks));
  for (int leg = 0; leg < std::ssize(legs); ++leg) {
    capacities[Graph::arcFromId(leg)] = std::min(legs[leg].most, shipped + 1);
    costs[Graph::arcFromId(leg)] = std::max(1LL, std::llround(std::min(legs[leg].cost, 3 * fine) * ticks));
  }
  lemon::NetworkSimplex<Graph, std::int64_t> simplex(graph);
  if (simplex.upperMap(capacities).costMap(costs).supplyMap(supplies).run() != simplex.OPTIMAL)
    throw InternalError("the empty runs have no cheapest flow");
  vehicles.reserve(legs.size());
  for (int leg = 0; leg < std::ssize(legs); ++leg) vehicles.push_back(simplex.flow(Graph::arcFromId(leg)));
  prices.reserve(stops);
  for (int stop = 0; stop < stops; ++stop)
    prices.push_back(
        static_cast<double>(simplex.potential(Graph::nodeFromId(stops)) - simplex.potential(Graph::nodeFromId(stop))) /
        ticks);
}

}  // namespace ndcl

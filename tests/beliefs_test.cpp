#include <algorithm>
#include <cmath>
#include <limits>
#include <set>

#include "design/annealing/annealing.hpp"
#include "design/beliefs/belief_propagation.hpp"
#include "ndcl/check.hpp"
#include "ndcl/generate.hpp"
#include "support/catch.hpp"
#include "support/helpers.hpp"
#include "support/root.hpp"

namespace ndcl::test {
namespace {

/// The weight of the open link: that of all sets of the copies, but one, which leave so many places free.
double weight_of_sets(const std::vector<LinkFactor::Piece>& copies, int left_out, int places, double fixed_cost) {
  double weight = 0;
  for (unsigned set = 0; set < 1U << copies.size(); ++set) {
    if (left_out >= 0 && (set >> left_out & 1U) != 0) continue;
    double gain = -fixed_cost;
    int taken = 0;
    for (unsigned at = 0; at < copies.size(); ++at) {
      if ((set >> at & 1U) == 0) continue;
      gain += copies[at].gain;
      taken += copies[at].places;
    }
    if (taken <= places) weight += std::exp(gain);
  }
  return weight;
}

Pieces propagate(const Root& root, int iterations, std::uint64_t seed) {
  const BeliefParameters parameters;
  BeliefPropagation beliefs(root.searched.network(), root.relaxation(), root.graphs,
                            ByLink<double>(root.network.links.size(), 1), parameters, seed);
  return root.searched.turned(beliefs.run(Budget::of_work(root.clock, iterations)));
}

bool is_simple_route(const Network& network, const NetworkCommodity& commodity, const Path& path) {
  NodeId node = commodity.origin;
  std::set<NodeId> visited{node};
  for (const ArcId arc : path) {
    if (network.arcs[arc].tail != node || !network.fits(commodity.demand, arc)) return false;
    node = network.arcs[arc].head;
    if (!visited.insert(node).second) return false;
  }
  return node == commodity.destination;
}

TEST_CASE("A link's prices are those of all its sets of copies", "[beliefs]") {
  Random random(1);
  LinkFactor factor;
  for (int round = 0; round < 400; ++round) {
    const bool equal = round % 2 == 0;
    const int room = 1 + random.below(round % 5 == 0 ? 40 : 8);
    const double fixed_cost = 25 * random.unit();
    std::vector<LinkFactor::Piece> copies(random.below(9));
    // Unequal copies stay near the tilt. A small one far below it may still fill a gap, which the factor ignores.
    for (LinkFactor::Piece& copy : copies) {
      copy = equal ? LinkFactor::Piece{static_cast<float>(30 * random.unit() - 12)}
                   : LinkFactor::Piece{static_cast<float>(3 * random.unit() - 2), 1 + random.below(std::min(room, 3))};
    }
    factor.solve(fixed_cost, room, copies);
    const auto price = [&](int left_out, int places) {
      return std::log((1 + weight_of_sets(copies, left_out, room, fixed_cost)) /
                      weight_of_sets(copies, left_out, room - places, fixed_cost));
    };
    CAPTURE(round);
    const double open = weight_of_sets(copies, -1, room, fixed_cost);
    CHECK(std::abs(factor.open() - open / (1 + open)) < 0.01);
    CHECK(std::abs(factor.outside_price(1) - price(-1, 1)) < 0.02);
    for (int at = 0; at < std::ssize(copies); ++at)
      CHECK(std::abs(copies[at].price - price(at, copies[at].places)) < 0.02);
  }
}

TEST_CASE("A corridor has no cycle, and holds a shortest path whatever the prices were before", "[beliefs]") {
  Random random(2);
  const Root root(generate_random({.nodes = 30, .degree = 4, .commodities = 20}), 1);
  const Network& network = root.network;
  const BeliefParameters parameters;
  CorridorSearch search(network, parameters);
  for (const NetworkCommodity& commodity : network.commodities) {
    Corridor corridor;
    for (int round = 0; round < 5; ++round) {
      CorridorCosts costs;
      for (int arc = 0; arc < network.arc_count(); ++arc)
        costs.arcs.push_back({.toll = static_cast<float>(random.below(4)), .largest_size = 1});
      search.renew(corridor, commodity, costs, Distances(), 1);

      ByNode<float> distances(network.node_count, Corridor::no_way);
      distances[commodity.origin] = 0;
      for (int sweep = 0; sweep < network.node_count; ++sweep) {
        for (const ArcId id : network.arcs.ids()) {
          const NetworkArc& arc = network.arcs[id];
          distances[arc.head] = std::min(distances[arc.head], distances[arc.tail] + costs.arcs[id].toll);
        }
      }
      const Path path = best_path(corridor, costs);
      float length = 0;
      for (const ArcId arc : path) length += costs.arcs[arc].toll;
      CHECK(is_simple_route(network, commodity, path));
      CHECK(length == distances[commodity.destination]);
      CHECK(std::ranges::all_of(corridor.passages, [](const Corridor::Passage& one) { return one.from < one.to; }));
    }
  }
}

TEST_CASE("Belief propagation gives every copy a simple route, and mostly finds a tiny optimum", "[beliefs]") {
  Random random(3);
  int solvable = 0;
  int optimal = 0;
  for (int round = 0; round < 300; ++round) {
    const Instance instance = tiny_instance(random, round % 2 == 1);
    const Root root(instance, 60);
    const Network& network = root.network;
    if (!root.loop.usable() || network.copies == 0 ||
        std::ranges::any_of(network.links, [](const Link& link) { return link.max_units > 1; }))
      continue;
    const Pieces pieces = propagate(root, 150, round);
    CAPTURE(round);
    REQUIRE(is_complete(network, pieces));
    for (const Piece& piece : pieces)
      REQUIRE(is_simple_route(network, network.commodities[piece.commodity], piece.path));
    const std::optional<double> optimum = optimum_by_trying(instance);
    if (!optimum || std::isinf(*optimum)) continue;
    const CheckReport report = check(instance, to_design(network, pieces));
    ++solvable;
    optimal += report.valid() && report.cost() <= *optimum * (1 + 1e-9) ? 1 : 0;
  }
  REQUIRE(solvable > 30);
  CHECK(optimal > 0.85 * solvable);
}

TEST_CASE("On a sparse random network, belief propagation alone ends nearly feasible and near the bound", "[beliefs]") {
  const Instance instance = generate_random({.nodes = 60, .degree = 7, .commodities = 200, .capacity = 6});
  Pieces alone;
  with_threads(1, [&] { alone = propagate(Root(instance, 200), 300, 1); });
  with_threads(3, [&] {
    const Root root(instance, 200);
    const Routing routing(root.network, propagate(root, 300, 1));
    CHECK(in_order(routing.pieces()) == in_order(alone));
    CHECK(routing.overloaded_links().size() < routing.open_links().size() / 15);
    CHECK(routing.cost() < 1.12 * root.relaxation().estimate());
  });
}

TEST_CASE("Rerouting makes a first design cheaper, and leaves it feasible", "[beliefs]") {
  const Instance instance = generate_grid({.nodes = 64, .commodities = 150, .capacity = 12});
  const Root root(instance, 100);
  const Solution first = solve(instance, counted(1));
  const Pieces start = root.searched.turned(to_pieces(root.network, *first.design));
  const ChainSetup setup{.first_temperature = 0.02, .last_temperature = 0.002, .mode = PenaltyMode::rerouting};
  const ChainResult result = anneal(root.guide(), start, setup, {}, Budget::of_work(root.clock, 20000));
  CHECK(result.best.cost < *first.cost);
  CHECK(check(instance, to_design(root.network, root.searched.turned(result.best.pieces))).valid());
}

}  // namespace
}  // namespace ndcl::test

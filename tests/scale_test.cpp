// What keeps large and odd networks fast: reach, fans, regions, and the change of regime.
#include "design/annealing/regions.hpp"
#include "engine/run.hpp"
#include "graph/fans.hpp"
#include "ndcl/check.hpp"
#include "ndcl/generate.hpp"
#include "support/catch.hpp"
#include "support/helpers.hpp"
#include "support/root.hpp"

namespace ndcl::test {
namespace {

/// Node `terminals * t + v` is terminal v in period t. Waiting is free, and a trip takes one to three periods.
Instance expanded_in_time(Random& random, int terminals, int periods, int commodities) {
  std::vector<Arc> arcs;
  arcs.reserve(static_cast<std::size_t>(terminals) * periods * 4);
  for (int node = 0; node < terminals * (periods - 1); ++node) arcs.push_back({node, node + terminals});
  for (int from = 0; from < terminals; ++from) {
    for (const int step : {1, 2, terminals - 1}) {
      const int length = 1 + random.below(3);
      for (int period = 0; period + length < periods; ++period) {
        arcs.push_back({period * terminals + from, (period + length) * terminals + (from + step) % terminals,
                        100.0 * length, 1.0 * length, 40, unlimited_units});
      }
    }
  }
  std::vector<Commodity> demands;
  const int window = 2 * terminals + 4;
  for (int left = commodities; left > 0; --left) {
    const int release = random.below(periods - window);
    const int origin = random.below(terminals);
    const int destination = (origin + 1 + random.below(terminals - 1)) % terminals;
    demands.push_back(
        {release * terminals + origin, (release + window) * terminals + destination, 1.0 + random.below(5)});
  }
  return {std::vector<Node>(static_cast<std::size_t>(terminals) * periods), arcs, demands};
}

/// Each spoke is joined both ways to most of the first three nodes.
Instance hubs_and_spokes(Random& random, int spokes, bool are_hubs) {
  std::vector<Node> nodes(3 + spokes);
  std::vector<Arc> arcs;
  for (int hub = 0; hub < 3; ++hub) {
    if (are_hubs) nodes[hub].hub_cost = 50;
    for (int spoke = 3; spoke < 3 + spokes; ++spoke) {
      if (hub > 0 && random.chance(0.2)) continue;
      arcs.push_back({spoke, hub, 1.0 + random.below(30), 1.0 + random.below(9), 20});
      arcs.push_back({hub, spoke, 1.0 + random.below(30), 1.0 + random.below(9), 20});
    }
  }
  std::vector<Commodity> commodities;
  commodities.reserve(40);
  for (int at = 0; at < 40; ++at)
    commodities.push_back({3 + at, 43 + random.below(spokes - 40), 1.0 + random.below(4)});
  return {nodes, arcs, commodities};
}

/// The solution, whose design and certificate the checkers have accepted.
Solution checked_solve(const Instance& instance, Options options, const Parameters& parameters = {}) {
  options.certificate = options.statistics = true;
  Solution solution = run_solve(instance, options, parameters);
  REQUIRE(check(instance, solution).valid());
  REQUIRE(check_certificate(instance, solution.certificate.value()).refusal.value_or("").empty());
  return solution;
}

double gap_of(const Solution& solution) { return 1 - solution.lower_bound.value() / solution.cost.value(); }

bool has_run(const Solution& solution, const std::string& name) {
  return std::ranges::any_of(solution.statistics,
                             [&](const Activity& one) { return one.name == name && one.tries > 0; });
}

TEST_CASE("A commodity's reach holds just the nodes between its ends", "[scale]") {
  Random random(312);
  int narrow = 0;
  for (int round = 0; round < 200; ++round) {
    const int nodes = 8 + random.below(30);
    std::vector<Arc> arcs;
    for (int left = 2 * nodes; left > 0; --left) {
      const int tail = random.below(nodes);
      arcs.push_back({tail, std::clamp(tail + random.below(7) - 1, 0, nodes - 1)});
    }
    std::vector<Commodity> commodities;
    for (int left = 1 + random.below(140); left > 0; --left) {
      const int origin = random.below(nodes - 1);
      commodities.push_back({origin, std::min(nodes - 1, origin + 1 + random.below(8))});
    }
    const Instance instance(std::vector<Node>(nodes), arcs, commodities);
    const Network network(instance);
    if (network.reach.share() == 1) continue;
    ++narrow;
    std::vector<std::vector<bool>> leads(nodes, std::vector<bool>(nodes));
    for (int node = 0; node < nodes; ++node) leads[node][node] = true;
    for (const Arc& arc : arcs) leads[arc.tail][arc.head] = true;
    for (int via = 0; via < nodes; ++via) {
      for (std::vector<bool>& from : leads) {
        for (int to = 0; from[via] && to < nodes; ++to) from[to] = from[to] || leads[via][to];
      }
    }
    for (const CommodityId id : network.commodities.ids()) {
      const Commodity& commodity = commodities[id.number()];
      std::vector<bool> found;
      std::vector<bool> between;
      for (const NodeId node : network.nodes()) {
        found.push_back(network.reach.of(id).has(node));
        between.push_back(leads[commodity.origin][node.number()] && leads[node.number()][commodity.destination]);
      }
      REQUIRE(found == between);
    }
  }
  CHECK(narrow >= 150);
}

TEST_CASE("Steps that stall on a network expanded in time give way, whatever the first paths suggest", "[scale]") {
  Random random(313);
  const Instance instance = expanded_in_time(random, 8, 70, 60);
  Parameters blind;
  blind.bound.opening.least_unpaid_ratio = 1e9;
  const Solution solution = checked_solve(instance, counted(400), blind);
  CHECK(has_run(solution, "ascent"));
  blind.bound.opening.most_passes_to_go = 1e9;
  blind.bound.opening.least_stalled_gap = 1e9;
  CHECK(*solution.lower_bound > *run_bound(instance, counted(400), blind).lower_bound);
}

TEST_CASE("An exact pass that skips most arcs of a fan still finds the shortest paths", "[scale]") {
  Random random(314);
  const Instance instance = hubs_and_spokes(random, 800, GENERATE(false, true));
  for (const int iterations : {1, 30, 120}) {
    const Root root(instance, iterations);
    REQUIRE(Fans(root.graphs.forward, ByArc<double>(root.network.arcs.size()))
                .has(NodeId(std::max(0, root.network.rewriting->node_for({Rewriting::Part::Role::hub, 0})))));
    Certificate proof = root_proof(root.relaxation());
    proof.instance = fingerprint(instance);
    proof.lower_bound = root.relaxation().bound().value().value();
    REQUIRE(check_certificate(instance, proof).refusal.value_or("").empty());
  }
  CHECK(gap_of(checked_solve(instance, counted(400))) < 0.1);
}

TEST_CASE("Commodities with one goal get the same bound in many parts, also with private ends", "[scale]") {
  const Instance grid = generate_grid({.nodes = 144, .commodities = 1, .capacity = 200});
  std::vector<Commodity> commodities;
  const bool are_optional = GENERATE(false, true);
  for (int node = 1; node < 144; ++node) {
    commodities.push_back({node, 0});
    if (are_optional) commodities.back().unserved_cost = 10 * node;
  }
  const Instance instance(grid.nodes(), grid.arcs(), commodities);
  CHECK(checked_solve(instance, counted(60)).unrounded_bound == solve(instance, counted(60, 1, 3)).unrounded_bound);
}

TEST_CASE("An unused arc of prohibitive cost leaves the gap as it is", "[scale]") {
  const Instance plain = generate_geometric({.nodes = 25, .commodities = 40, .capacity = 4});
  std::vector<Arc> arcs = plain.arcs();
  arcs.push_back(GENERATE(Arc{0, 24, 1e12, 1, 4}, Arc{0, 24, 1, 1e12, 4}));
  const Instance dear(plain.nodes(), arcs, plain.commodities());
  CHECK(gap_of(checked_solve(dear, counted(500))) < gap_of(checked_solve(plain, counted(500))) + 0.01);
}

TEST_CASE("A partition puts each node into one part, and each arc into that of both its ends", "[scale]") {
  const Instance instance = generate_grid({.nodes = 400, .commodities = 10});
  const Network network(instance);
  Random random(315);
  const Partition partition(network, ByNode<double>(400, 1), 5, random);
  std::size_t arcs = std::ranges::count(partition.part_of, -1);
  CHECK(arcs < network.arcs.size() / 5);
  for (const Excerpt& part : partition.parts) {
    CHECK(std::abs(std::ssize(part.nodes) - 80) <= 2);
    arcs += part.arcs.size();
    for (const ArcId arc : part.arcs) {
      for (const NodeId end : {network.arcs[arc].tail, network.arcs[arc].head})
        REQUIRE(part.nodes[partition.local_nodes[end]] == end);
    }
  }
  CHECK(arcs == network.arcs.size());
}

TEST_CASE("Workers in regions end near those on the whole network, alike on any number of threads", "[scale]") {
  const Instance plain = generate_geometric({.nodes = 400, .degree = 4, .commodities = 700, .capacity = 8, .reach = 5});
  std::vector<Node> nodes = plain.nodes();
  std::vector<Arc> arcs = plain.arcs();
  if (GENERATE(false, true)) {
    for (std::size_t at = 0; at < arcs.size(); at += 3)
      arcs[at].direction = at % 2 == 0 ? Direction::shared : Direction::duplex;
    for (std::size_t at = 0; at < nodes.size(); at += 40) nodes[at].hub_cost = 100;
  }
  const Instance instance(nodes, arcs, plain.commodities());
  Parameters regional;
  regional.design.regions.fewest_open_links = 20;
  const Solution solution = checked_solve(instance, counted(250), regional);
  const double whole = run_solve(instance, counted(250), {}).cost.value();
  CHECK(*solution.cost != whole);
  CHECK(*solution.cost < 1.015 * whole);
  CHECK(run_solve(instance, counted(250, 1, 3), regional).cost == solution.cost);
}

}  // namespace
}  // namespace ndcl::test

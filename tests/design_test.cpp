#include "design/exchange.hpp"
#include "design/routing.hpp"
#include "ndcl/check.hpp"
#include "ndcl/generate.hpp"
#include "runtime/random.hpp"
#include "support/catch.hpp"
#include "support/helpers.hpp"

namespace ndcl::test {
namespace {

TEST_CASE("A start loses its cycles and its broken routes", "[design]") {
  const Instance instance(std::vector<Node>(3), {{0, 1}, {1, 0}, {1, 1}, {1, 2}}, {{0, 2, 1, 2}, {0, 1}});
  const Network network(instance);
  const Design start{{}, {{0, 5, {0, 2, 1, 0, 3}}, {1, 1, {3}}, {9, 1, {0}}}};
  CHECK(to_paths(network, start) == Paths{{0, 3}, {0, 3}, {}});
}

TEST_CASE("An infeasible start is repaired by displacing a commodity", "[design]") {
  // The first commodity sits on the second one's only arc.
  const Instance instance(std::vector<Node>(4), {{0, 1, 1, 1, 1}, {1, 2, 1, 1, 1}, {0, 3, 9, 9, 1}, {3, 2, 9, 9, 1}},
                          {{0, 2}, {1, 2}});
  Options options = counted(1);
  options.start = Design{{{0}, {1}}, {{0, 1, {0, 1}}, {1, 1, {1}}}};
  CHECK(solve(instance, options).cost == 38);
}

TEST_CASE("A result is never worse than a feasible start, even with no time", "[design]") {
  const Instance instance = generate_grid({.nodes = 25, .commodities = 40});
  const Solution good = solve(instance, counted(200));
  Options options = counted(1, 7);
  options.start = good.design;
  CHECK(*solve(instance, options).cost <= *good.cost);
  options.time_limit = 0;
  CHECK(solve(instance, options).cost == good.cost);
}

TEST_CASE("Logged changes keep the running cost right, and can be taken back", "[design]") {
  const Instance instance = generate_grid({.nodes = 16, .commodities = 20, .capacity = 9, .max_demand = 4});
  const Network network(instance);
  const Paths paths = to_paths(network, *solve(instance, counted(20)).design);
  std::vector<Arc> free_arcs = instance.arcs();
  for (Arc& arc : free_arcs) arc.fixed_cost = 0;
  const Instance direct(instance.nodes(), free_arcs, instance.commodities());
  const Paths others = to_paths(network, *solve(direct, counted(1)).design);
  Routing routing(network, paths, 1);
  SpliceLog log;
  for (int copy = 0; copy < routing.copies(); ++copy) {
    routing.lift(copy, 0, static_cast<int>(paths[copy].size()));
    routing.lay(0, others[copy]);
    routing.commit(&log);
  }
  REQUIRE_FALSE(log.trials.empty());
  CHECK(routing.cost() == Approx(check(instance, to_design(network, others)).cost()));
  for (auto trial = log.trials.rbegin(); trial != log.trials.rend(); ++trial)
    REQUIRE(routing.repeat(log, *trial, true));
  CHECK(routing.paths() == paths);
  CHECK(routing.cost() == Approx(check(instance, to_design(network, paths)).cost()));
}

TEST_CASE("Replicas that change apart are equal after an exchange", "[design]") {
  const Instance instance = generate_grid({.nodes = 49, .commodities = 60});
  const Network network(instance);
  std::vector<Paths> designs;
  for (int seed = 1; seed <= 4; ++seed) designs.push_back(to_paths(network, *solve(instance, counted(3, seed)).design));
  std::vector<Routing> replicas(3, Routing(network, designs[0], 1));
  std::vector<Exchange> exchanges(3, Exchange(replicas[0]));
  Random random(1);
  int kept = 0;
  int dropped = 0;
  for (int epoch = 0; epoch < 200; ++epoch) {
    std::vector<SpliceLog> logs(3);
    for (int move = 0; move < 3 * (1 + epoch % 12); ++move) {
      Routing& routing = replicas[move % 3];
      const int copy = random.below(routing.copies());
      routing.lift(copy, 0, static_cast<int>(routing.path(copy).size()));
      routing.lay(0, random.pick(designs)[copy]);
      routing.commit(&logs[move % 3], routing.change());
    }
    const Paths own = replicas[2].paths();
    const std::vector<const SpliceLog*> all = {&logs[0], &logs[1], &logs[2]};
    for (int worker = 0; worker < 3; ++worker) exchanges[worker].merge(all, worker, replicas[worker]);
    for (const Splice& splice : logs[2].splices) ++(replicas[0].path(splice.copy) == own[splice.copy] ? kept : dropped);
    const double cost = Routing(network, replicas[0].paths(), 1).cost();
    for (const Routing& replica : replicas) {
      REQUIRE(replica.paths() == replicas[0].paths());
      REQUIRE(replica.cost() == Approx(cost));
    }
  }
  CHECK(dropped > 0);
  CHECK(kept > dropped);
}

}  // namespace
}  // namespace ndcl::test

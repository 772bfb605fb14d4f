#include <limits>

#include "ndcl/check.hpp"
#include "ndcl/generate.hpp"
#include "support/catch.hpp"
#include "support/helpers.hpp"

namespace ndcl::test {
namespace {

TEST_CASE("On tiny instances, bound <= brute-force optimum <= cost, and every verdict is right", "[engine]") {
  constexpr double none = std::numeric_limits<double>::infinity();
  Random random(3);
  int feasible = 0;
  int reached = 0;
  int infeasible = 0;
  int proved_infeasible = 0;
  for (int round = 0; round < 4000; ++round) {
    CAPTURE(round);
    const Instance instance = tiny_instance(random, round % 4 != 0);
    double optimum = none;
    if (!for_each_design(instance, 2000, [&](const Design&, double cost) { optimum = std::min(optimum, cost); }))
      continue;
    Options options = counted(600, round);
    options.certificate = true;
    if (round % 5 == 0) options.cuts = std::set{random.pick(cut_families), random.pick(cut_families)};
    const Solution solution = solve(instance, options);
    REQUIRE(check(instance, solution).violations == std::vector<std::string>{});
    if (optimum == none) {
      REQUIRE_FALSE(solution.design);
      ++infeasible;
      proved_infeasible += solution.status == Status::infeasible ? 1 : 0;
      continue;
    }
    REQUIRE(solution.design);
    REQUIRE(*solution.unrounded_bound <= optimum + 1e-12);
    REQUIRE(*solution.lower_bound <= optimum + 1e-9);
    REQUIRE(*solution.cost >= optimum - 1e-9);
    if (solution.status == Status::optimal) REQUIRE(*solution.cost <= optimum + 1e-9);
    ++feasible;
    reached += *solution.cost <= optimum + 1e-9 ? 1 : 0;
  }
  CHECK(feasible >= 2000);
  CHECK(reached >= 0.99 * feasible);
  CHECK(infeasible >= 500);
  CHECK(proved_infeasible >= 0.95 * infeasible);
}

TEST_CASE("A run by iterations does not depend on the threads", "[engine]") {
  const Instance instance =
      GENERATE(generate_geometric({.nodes = 200, .degree = 4, .commodities = 250, .capacity = 8, .reach = 5}),
               generate_random(
                   {.nodes = 11, .degree = 4, .commodities = 36, .capacity = 25, .max_demand = 9, .fixed_ratio = 30}));
  const int iterations = instance.node_count() > 100 ? 350 : 2500;
  const Solution alone = solve(instance, counted(iterations, 4, 1));
  CHECK(alone.stopped == StopReason::iteration_limit);
  CHECK(alone.iterations == iterations);
  for (const int threads : {2, 5}) {
    const Solution together = solve(instance, counted(iterations, 4, threads));
    CHECK(together.design == alone.design);
    CHECK(together.unrounded_bound == alone.unrounded_bound);
    CHECK(together.moves == alone.moves);
  }
}

TEST_CASE("A run without a time limit ends for its gap, a proof or an interrupt", "[engine]") {
  const Instance instance = generate_grid({.nodes = 36, .commodities = 60});
  Options options{.time_limit = std::numeric_limits<double>::infinity()};
  CHECK(solve(example("cover"), options).stopped == StopReason::optimal);
  CHECK(bound(example("cover"), options).stopped == StopReason::converged);

  options.gap_percent = 15;
  const Solution close = solve(instance, options);
  CHECK(close.stopped == StopReason::gap_reached);
  CHECK(*close.gap() <= 0.15);

  std::atomic<bool> interrupt = false;
  options.gap_percent = 0;
  options.interrupt = &interrupt;
  options.on_progress = [&](const Progress& progress) { interrupt = progress.cost.has_value(); };
  const Solution stopped = solve(instance, options);
  CHECK(stopped.stopped == StopReason::interrupted);
  CHECK(check(instance, stopped).valid());
}

TEST_CASE("A border that is short of capacity is named, with a certificate", "[engine]") {
  // Two cliques of ample arcs, joined by two narrow ones. No single node is short.
  std::vector<Arc> arcs{{0, 4, 1, 1, 2, 1, "north"}, {1, 5, 1, 1, 1.5, 1, "south"}};
  for (int tail = 0; tail < 8; ++tail) {
    for (int head = tail / 4 * 4; head < tail / 4 * 4 + 4; ++head) arcs.push_back({tail, head, 1e9, 1, 10});
  }
  const Instance instance(std::vector<Node>(8), arcs, {{0, 7}, {1, 6}, {2, 5}, {3, 4}, {2, 3}});
  Options options = counted(300);
  options.certificate = true;
  const Solution solution = solve(instance, options);
  const std::string figures =
      ", but the arcs that can carry it have a capacity of 3: a shortfall of 1. Arcs: north (from 1 to 5), south "
      "(from 2 to 6). Commodities: 1, 2, 3, 4";
  CAPTURE(solution.reason);
  CHECK((solution.reason == "a demand of 4 must leave the nodes 1, 2, 3, 4" + figures ||
         solution.reason == "a demand of 4 must enter the nodes 5, 6, 7, 8" + figures));
  CHECK(check(instance, solution).valid());
}

TEST_CASE("A shortage is told in the stated capacity, and in the usable one if only that is short", "[engine]") {
  const auto reason = [](std::int64_t count) {
    const Instance instance(std::vector<Node>(2), {{0, 1, 1, 1, 5}, {0, 1, 1, 1, 5}}, {{0, 1, 3, count}});
    Options options = counted(50);
    options.certificate = true;
    const Solution solution = solve(instance, options);
    CHECK(check(instance, solution).valid());
    CHECK(check_certificate(instance, solution.certificate.value()).proven_bound > instance.cost_ceiling());
    return solution.reason;
  };
  CHECK(contains(reason(3), "a capacity of 10, of which loads in multiples of 3 can use 6: a shortfall of 3."));
  CHECK(contains(reason(4), "a capacity of 10: a shortfall of 2."));
}

TEST_CASE("Running out of time proves nothing", "[engine]") {
  const Solution solution = solve(example("cover"), {.time_limit = 0});
  CHECK(solution.status == Status::unknown);
  CHECK_FALSE(solution.lower_bound);
  CHECK_THROWS_AS(solve(example("cover"), {.time_limit = -1}), InputError);
}

TEST_CASE("Costs of very different sizes give a true bound", "[engine]") {
  const Instance instance(std::vector<Node>(3), {{0, 1, 1e15, 1e-9, 2}, {0, 1, 1e-7, 1e-9, 2}, {1, 2, 1e-3, 0, 1e300}},
                          {{0, 2, 1, 2}});
  const Solution solution = solve(instance, counted(500));
  CHECK(*solution.cost == Approx(1e-3 + 1e-7 + 2e-9).epsilon(1e-12));
  CHECK(*solution.lower_bound <= *solution.cost);
  CHECK(solve(Instance({}, {}, {})).status == Status::optimal);
}

}  // namespace
}  // namespace ndcl::test

#include <array>
#include <cmath>
#include <limits>

#include "ndcl/check.hpp"
#include "ndcl/io.hpp"
#include "ndcl/what_if.hpp"
#include "support/catch.hpp"
#include "support/exact_costs.hpp"
#include "support/helpers.hpp"

namespace ndcl::test {
namespace {

/// Holds solutions to the exact optimum, and counts how good they are.
struct Tally {
  void require_true(const Instance& instance, const BruteForce& truth, const Solution& solution) {
    if (!truth.optimum) {
      REQUIRE_FALSE(solution.design);
      return;
    }
    REQUIRE(solution.status != Status::infeasible);
    REQUIRE((ten_millionths(solution.lower_bound.value_or(0)) <= *truth.optimum));
    REQUIRE((ten_millionths(solution.unrounded_bound.value_or(0)) <= *truth.optimum));
    const bool is_best = solution.design && exact_cost(instance, *solution.design) == *truth.optimum;
    if (solution.status == Status::optimal) REQUIRE(is_best);
    ++feasible;
    reached += is_best ? 1 : 0;
    proved += solution.status == Status::optimal ? 1 : 0;
    branched += solution.branches > 0 ? 1 : 0;
  }

  /// With the certificate, through their files.
  void solve_and_check(const Instance& instance, Options options) {
    const BruteForce truth = brute_force(instance, 2000);
    if (!truth.done) return;
    options.certificate = true;
    const Solution solution = solve(instance, options);
    require_true(instance, truth, solution);
    if (!solution.certificate) return;  // The clock may have left no time for a bound.
    Solution stored = parse_solution(to_json(instance, solution), "solution", instance).solution;
    stored.certificate = parse_certificate(to_json(*solution.certificate), "certificate");
    REQUIRE(check(instance, stored).violations == std::vector<std::string>{});
  }

  int feasible = 0;
  int reached = 0;
  int proved = 0;
  int branched = 0;
};

TEST_CASE("With costs from 1e-6 to 1e15, every bound and every optimal is exactly true", "[optimality]") {
  Random random(21);
  Tally tally;
  for (int round = 0; round < 2000; ++round) {
    CAPTURE(round);
    const Instance instance = with_lopsided_costs(tiny_instance(random, round % 4 != 0), random);
    REQUIRE(instance.optimality_tolerance() == 0);
    tally.solve_and_check(instance, counted(round % 3 == 0 ? 3000 : 200, round));
  }
  CHECK(tally.feasible >= 700);
  CHECK(tally.reached >= 0.98 * tally.feasible);
  CHECK(tally.proved >= 0.5 * tally.feasible);
  CHECK(tally.branched >= 10);
}

TEST_CASE("The same holds on the clock's schedule, on one thread or two", "[optimality]") {
  Random random(22);
  Tally tally;
  int needing_a_tree = 0;
  for (int round = 0; round < 300 || needing_a_tree < 8; ++round) {
    CAPTURE(round);
    const Instance plain = tiny_instance(random, round % 4 != 0);
    const Instance instance = round % 3 == 0 ? plain : with_lopsided_costs(plain, random);
    // How far a short run gets depends on the machine. One that a tree can finish gets all the time that it needs.
    const BruteForce truth = brute_force(instance, 2000);
    if (!truth.optimum) continue;
    Options counting = counted(3000);
    counting.start = truth.best;
    const Solution by_count = bound(instance, counting);
    const bool needs_tree = by_count.stopped == StopReason::optimal && by_count.branches > 0;
    needing_a_tree += needs_tree ? 1 : 0;
    if (round < 300 || needs_tree)
      tally.solve_and_check(instance, {.time_limit = needs_tree ? 30 : 0.02, .threads = 1 + round % 2});
  }
  CHECK(tally.branched >= 4);
}

TEST_CASE("A dear arc that every design needs hides no saving elsewhere", "[optimality]") {
  Random random(23);
  Tally tally;
  for (int round = 0; round < 200; ++round) {
    CAPTURE(round);
    const Instance plain = tiny_instance(random, round % 4 != 0);
    std::vector<Arc> arcs = plain.arcs();
    std::vector<Commodity> commodities = plain.commodities();
    const int nodes = plain.node_count();
    const double dear = std::pow(10.0, 9 + round % 7);
    arcs.push_back({nodes, nodes + 1, round % 3 == 0 ? 0 : dear, round % 3 == 0 ? dear : 0, 1});
    commodities.push_back({nodes, nodes + 1});
    tally.solve_and_check({std::vector<Node>(nodes + 2), arcs, commodities}, counted(600, round));
  }
  CHECK(tally.feasible >= 100);
  CHECK(tally.reached >= 0.98 * tally.feasible);
}

/// A tree with arcs both ways, and shortcuts that are too narrow for any demand.
Instance single_design(Random& random) {
  const int nodes = 2 + random.below(8);
  std::vector<Arc> arcs;
  for (int node = 1; node < nodes; ++node) {
    const int parent = random.below(node);
    for (const auto& [tail, head] : {std::pair(node, parent), std::pair(parent, node)}) {
      const bool modular = random.chance(0.5);
      arcs.push_back({tail, head, 0.01, 3, modular ? 0.7 : unlimited_capacity, modular ? unlimited_units : 1});
    }
    arcs.push_back({node, random.below(nodes), 0, 0, 0.1});
  }
  std::vector<Commodity> commodities(1 + random.below(4));
  for (Commodity& item : commodities)
    item = {random.below(nodes), random.below(nodes), (2 + random.below(30)) / 10.0, 1 + random.below(3)};
  return with_lopsided_costs({std::vector<Node>(nodes), arcs, commodities}, random);
}

TEST_CASE("The only design is proved optimal in one iteration, at any size of cost", "[optimality]") {
  Random random(24);
  Tally tally;
  for (int round = 0; round < 300; ++round) {
    CAPTURE(round);
    const Instance instance = single_design(random);
    tally.solve_and_check(instance, counted(1));
    const Solution bounded = bound(instance, counted(1));
    const Solution solved = solve(instance, counted(1));
    REQUIRE((solved.status == Status::optimal && bounded.lower_bound == solved.lower_bound));
    REQUIRE_FALSE(bounded.design);
  }
  CHECK(tally.feasible >= 200);
  CHECK(tally.proved == tally.feasible);
}

TEST_CASE("What-if passes the same gate as solve", "[optimality]") {
  Random random(25);
  Tally tally;
  for (int round = 0; round < 250; ++round) {
    CAPTURE(round);
    const bool single = round % 5 == 0;
    const Instance instance = single ? single_design(random) : with_lopsided_costs(tiny_instance(random, true), random);
    const BruteForce base = brute_force(instance, 500);
    if (!base.optimum) continue;
    const std::string arc = std::to_string(1 + random.below(instance.arc_count()));
    const Scenario scenario{"s",
                            {single || round % 2 == 0 ? Change{ChangeKind::set_fixed_cost, arc, 1e-6}
                                                      : Change{ChangeKind::close_arc, arc}}};
    const WhatIf first(instance, counted(300, round));
    const Comparison comparison =
        WhatIf::restore(instance, first.state(), "state").run({scenario}, counted(300, round));
    const Outcome& outcome = comparison.outcomes.at(0);
    const Instance changed = changed_instance(instance, scenario);
    const BruteForce truth = brute_force(changed, 500);
    tally.require_true(instance, base, comparison.base);
    tally.require_true(changed, truth, outcome.solution);
    if (single) REQUIRE((comparison.base.status == Status::optimal && outcome.solution.status == Status::optimal));
    if (outcome.effect() == "higher" && truth.optimum) REQUIRE((*truth.optimum > *base.optimum));
    if (outcome.effect() == "lower") REQUIRE((truth.optimum.value() < *base.optimum));
    if (outcome.effect() == "none") REQUIRE((truth.optimum == base.optimum));
  }
  CHECK(tally.proved >= 150);
}

TEST_CASE("Costs have a step at any size, and a tolerance only where they were computed", "[optimality]") {
  const auto costing = [](double fixed, double other, double demand = 1) {
    return Instance(std::vector<Node>(2), {{0, 1, fixed, 0, 9}, {0, 1, other, 0, 9}, {0, 1, 0, other, 9}},
                    {{0, 1, demand}});
  };
  CHECK(costing(1e15, 1e-6).cost_step() == 1e-6);
  CHECK(costing(1e15, 3e-200).cost_step() == 1e-200);
  CHECK(costing(10000000000000.01, 5).cost_step() == 0.01);
  CHECK(costing(1.0 / 3, 1.0 / 3).cost_step() == 1.0 / 3);
  CHECK(costing(6, 0, 10.0 / 3).cost_step() == 6);
  CHECK(costing(1e15, 1).round_up(999999999999998.9) == 999999999999999);
  CHECK(costing(0.1, 0.2).round_up(0.1 + 0.2) == 0.3);
  for (const Instance& computed : {costing(7, std::sqrt(2.0)), costing(7, 1, 10.0 / 3)}) {
    CHECK(computed.cost_step() == 0);
    CHECK(computed.optimality_tolerance() == 1e-9);
    Options options = counted(500);
    options.certificate = true;
    const Solution solution = solve(computed, options);
    CHECK(solution.status == Status::optimal);
    CHECK(check(computed, solution).valid());
  }
}

TEST_CASE("A run without limits ends even if the step is too fine for a proof", "[optimality]") {
  const Instance instance(std::vector<Node>(3), {{0, 1, 1e15, 0}, {1, 2, 1e-6, 0}, {1, 2, 2e-6, 0}}, {{0, 2}});
  const Solution solution = solve(instance, {.time_limit = std::numeric_limits<double>::infinity()});
  CHECK(solution.stopped == StopReason::converged);
  CHECK(solution.status == Status::feasible);
}

TEST_CASE("A solution's own claims are checked to the step", "[optimality]") {
  const Instance instance(std::vector<Node>(2), {{0, 1, 1e13 + 1, 0}, {0, 1, 1e13, 0}}, {{0, 1}});
  const Design dearer{{{0, 1}}, {{0, 1, {0}}}};
  const auto is_valid = [&](Status status, double cost, double bound) {
    return check(instance, Solution{.status = status, .design = dearer, .cost = cost, .lower_bound = bound}).valid();
  };
  CHECK(is_valid(Status::feasible, 1e13 + 1, 1e13));
  CHECK_FALSE(is_valid(Status::optimal, 1e13 + 1, 1e13));
  CHECK_FALSE(is_valid(Status::feasible, 1e13, 0));
  CHECK_FALSE(is_valid(Status::feasible, 1e13 + 1, 1e13 + 2));
}

}  // namespace
}  // namespace ndcl::test

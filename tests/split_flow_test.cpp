// Divisible demand in the engine: pieces, moves in parts, and the flow program.
#include <algorithm>
#include <cmath>
#include <limits>

#include "design/annealing/annealing.hpp"
#include "design/flows/flow_program.hpp"
#include "design/routing/repair.hpp"
#include "ndcl/check.hpp"
#include "ndcl/generate.hpp"
#include "ndcl/split.hpp"
#include "runtime/parallel.hpp"
#include "support/catch.hpp"
#include "support/helpers.hpp"
#include "support/root.hpp"

namespace ndcl::test {
namespace {

const DesignParameters for_pieces;

/// Each copy of the first commodity, and of about half of the others, becomes 10 to the power `digits` smaller ones.
Instance partly_divided(const Instance& whole, Random& random, int digits) {
  std::vector<Commodity> commodities = whole.commodities();
  const double parts = std::pow(10, digits);
  for (Commodity& commodity : commodities) {
    if (&commodity != commodities.data() && random.chance(0.5)) continue;
    commodity.count *= static_cast<std::int64_t>(parts);
    commodity.demand = std::round(1e4 * commodity.demand) / (1e4 * parts);
    if (commodity.unserved_cost) commodity.unserved_cost = std::round(1e4 * *commodity.unserved_cost) / (1e4 * parts);
  }
  return {whole.nodes(), whole.arcs(), commodities};
}

/// Free arcs, and unit copies from one origin. That is a minimum-cost flow, whose linear program has a whole optimum.
Instance flow_from_one_origin(Random& random) {
  constexpr int nodes = 4;
  std::vector<Arc> arcs;
  for (int left = 8; left > 0; --left) {
    const int tail = random.below(nodes);
    arcs.push_back(
        {tail, (tail + 1 + random.below(nodes - 1)) % nodes, 0, 1.0 + random.below(9), 1.0 + random.below(3)});
  }
  return {std::vector<Node>(nodes), arcs, {{0, 1 + random.below(nodes - 1), 1, 2 + random.below(2)}, {0, 3, 1, 2}}};
}

TEST_CASE("A routing merges the pieces that share a path, and a trial may fill a piece in parts", "[split]") {
  const Instance instance(std::vector<Node>(2), {{0, 1, 5, 1}, {0, 1, 7, 2}}, {{0, 1, 2, 100}});
  const Network network(instance);
  const CommodityId id(0);
  const Path cheap{ArcId(0)};
  const Path dear{ArcId(1)};
  Routing routing(network, {{id, 30, cheap}, {id, 10, dear}, {id, 60, cheap}});
  REQUIRE(routing.pieces_of(id).size() == 2);
  const Penalty penalty(network, for_pieces.penalty);
  Trial trial(routing, penalty);
  trial.remove(routing.piece_on(id, cheap), 0, 1);
  trial.insert(0, dear, 50);
  CHECK_THROWS_AS(trial.insert(0, cheap, 131), InternalError);
  trial.insert(0, cheap);
  CHECK(trial.change() == 50);
  REQUIRE(trial.commit());
  CHECK(in_order(routing.pieces()) == std::vector<Piece>{{id, 65, cheap}, {id, 35, dear}});
  CHECK_FALSE(trial.shift(id, 36, dear, cheap));
  REQUIRE(trial.shift(id, 35, dear, cheap));
  trial.commit();
  CHECK(routing.pieces_of(id).size() == 1);
  CHECK(routing.cost() == 205);
  routing.verify();
}

TEST_CASE("The flow program finds the cheapest flows from any start, also from an overloaded one", "[split]") {
  Random random(5);
  int solved = 0;
  int overloaded = 0;
  for (int round = 0; round < 300; ++round) {
    CAPTURE(round);
    const Instance instance = flow_from_one_origin(random);
    const std::optional<double> optimum = optimum_by_trying(instance);
    if (!optimum || std::isinf(*optimum)) continue;
    const Root root(instance, 1);
    const Routing start(root.searched.network(),
                        root.searched.turned(undivided(root.network, root.relaxation().paths())));
    overloaded += start.overloaded_links().empty() ? 0 : 1;
    const Budget budget = Budget::of_work(root.clock, 1e6);
    FlowProgram program(start, root.searched, budget);
    REQUIRE(program.solve());
    const CheckReport report = check(instance, to_design(root.network, root.searched.turned(program.round())));
    REQUIRE(report.valid());
    REQUIRE(report.cost() == *optimum);
    ++solved;
  }
  CHECK(solved > 30);
  CHECK(overloaded > 20);
}

TEST_CASE("A flow program that is stopped early has nearly feasible flows, no dearer than its start", "[split]") {
  const Instance instance =
      split(generate_grid({.nodes = 36, .commodities = 60, .capacity = 30, .max_demand = 9}), 1e-6);
  const Root root(instance, 1);
  const Guide guide = root.guide();
  Routing start(root.searched.network(), {});
  Penalty penalty(start.network(), for_pieces.penalty);
  Random random(1);
  Repair repair(start, penalty, guide, for_pieces.repair, random, root.clock);
  REQUIRE((repair.complete() && repair.remove_faults()));
  std::vector<double> costs;
  std::vector<bool> is_solved;
  for (const double pivots : {1.0, 3.0, 10.0, 1e6}) {
    const Budget budget = Budget::of_work(root.clock, pivots);
    FlowProgram program(start, root.searched, budget);
    is_solved.push_back(program.solve());
    const Routing flows(start.network(), program.round());
    // The simplex method may pass through an overload, which repair then takes off.
    CHECK(std::ssize(flows.overloaded_links()) <= (is_solved.back() ? 0 : 2));
    costs.push_back(flows.cost());
    CHECK(costs.back() <= start.cost() * (1 + 1e-9));
  }
  CHECK((is_solved.back() && !is_solved.front()));
  CHECK(costs.back() < costs.front());
}

TEST_CASE("Several workers move divisible and whole commodities under every rule, and agree", "[split]") {
  Random random(6);
  int plans = 0;
  int divided = 0;
  for (int round = 0; round < 450; ++round) {
    CAPTURE(round);
    const Instance instance = partly_divided(tiny_of_any_kind(random, round), random, 1 + round % 4);
    const Root root(instance, 20);
    if (!root.loop.usable() || root.network.copies == 0) continue;
    const ChainSetup setup{0.3, 0.05, 3, random.bits(), round % 2 == 0 ? PenaltyMode::linear : PenaltyMode::augmented};
    const Plan plan = root.searched.turned(anneal(root.guide(), {}, setup, {}, Budget::of_work(root.clock, 600)).best);
    if (!plan.exists()) continue;
    const CheckReport report = check(instance, root.network.rewriting->restore(to_design(root.network, plan.pieces)));
    REQUIRE(report.valid());
    REQUIRE(report.cost() <= plan.cost * (1 + 1e-9) + 1e-9);
    ++plans;
    divided += std::ssize(in_order(plan.pieces)) > std::ssize(root.network.starting.all()) ? 1 : 0;
  }
  CHECK(plans > 100);
  CHECK(divided > 10);
}

TEST_CASE("With billions of copies, bounds stay true, designs are as good as whole ones, and routes are few",
          "[split]") {
  Random random(7);
  int compared = 0;
  int as_good = 0;
  int better = 0;
  for (int round = 0; round < 450; ++round) {
    CAPTURE(round);
    const Instance whole = tiny_of_any_kind(random, round);
    const std::optional<double> optimum = optimum_by_trying(whole);
    const Instance instance = partly_divided(whole, random, round % 2 == 0 ? 3 : 10);
    Options options = counted(100);
    options.certificate = true;
    const Solution solution = solve(instance, options);
    REQUIRE(check(instance, solution).valid());
    if (!optimum || std::isinf(*optimum)) continue;
    REQUIRE(solution.design);
    REQUIRE(solution.lower_bound <= *optimum * (1 + 1e-9));
    REQUIRE(solution.design->routes.size() <= 10 * instance.commodities().size());
    ++compared;
    as_good += *solution.cost <= *optimum * (1 + 1e-6) ? 1 : 0;
    better += *solution.cost < *optimum * (1 - 1e-3) ? 1 : 0;
  }
  REQUIRE(compared > 100);
  CHECK(as_good >= 0.98 * compared);
  CHECK(better > 0);
}

TEST_CASE("The work of the bound and of the search does not depend on how fine the copies are", "[split]") {
  const Instance whole =
      generate_random({.nodes = 20, .degree = 6, .commodities = 60, .capacity = 40, .max_demand = 25});
  const Solution coarse = solve(split(whole, 1), counted(400));
  const Solution fine = solve(split(whole, 1e-6), counted(400));
  CHECK(*fine.cost == Approx(*coarse.cost).epsilon(0.01));
  CHECK(*fine.lower_bound == Approx(*coarse.lower_bound).epsilon(0.005));
  CHECK(fine.design->routes.size() < 2 * whole.commodities().size());
  CHECK(*fine.cost < solve(whole, counted(400)).cost.value_or(std::numeric_limits<double>::infinity()));
}

}  // namespace
}  // namespace ndcl::test

#include "design/routing/plan.hpp"
#include "ndcl/check.hpp"
#include "ndcl/generate.hpp"
#include "ndcl/what_if.hpp"
#include "support/catch.hpp"
#include "support/helpers.hpp"

namespace ndcl::test {
namespace {

TEST_CASE("A start loses its cycles and its broken routes", "[design]") {
  const Instance instance(std::vector<Node>(3), {{0, 1}, {1, 0}, {1, 1}, {1, 2}}, {{0, 2, 1, 2}, {0, 1}});
  const Network network(instance);
  const Design start{{}, {{0, 5, {0, 2, 1, 0, 3}}, {1, 1, {3}}, {9, 1, {0}}}};
  const Path direct{ArcId(0), ArcId(3)};
  CHECK(to_pieces(network, start).values() == std::vector<Piece>{{CommodityId(0), 2, direct}});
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

TEST_CASE("A round that is too short for a new design spends its moves on the old one", "[design]") {
  const Instance instance = generate_grid({.nodes = 25, .commodities = 2000, .capacity = 120});
  CHECK(solve(instance, counted(30)).moves >= 3000);
}

TEST_CASE("Each design that is reported is valid and cheaper, and the last is the result", "[design]") {
  const Instance grid = generate_grid({.nodes = 25, .commodities = 40});
  std::vector<Commodity> commodities = grid.commodities();
  const bool is_rounded = GENERATE(false, true);
  if (is_rounded) commodities[0].demand = 1.0 / 3000;
  const Instance instance(grid.nodes(), grid.arcs(), commodities);
  REQUIRE(instance.has_rounded_loads() == is_rounded);
  std::vector<double> costs;
  Options options = counted(300);
  options.on_design = [&](const Design& design) { costs.push_back(*solution_of(instance, design).cost); };
  const std::optional<double> cost =
      GENERATE(false, true) ? WhatIf(instance, options).base().cost : solve(instance, options).cost;
  REQUIRE(costs.size() > 1);
  CHECK(std::ranges::adjacent_find(costs, std::less_equal<>()) == costs.end());
  CHECK(costs.back() == cost);
  CHECK_THROWS_AS(solution_of(instance, {}), InputError);
}

TEST_CASE("Where all demand is optional, serving nothing is the first design, and not the last", "[design]") {
  const std::vector<Arc> arcs{{0, 1, 10, 1}, {1, 2, 10, 1}};
  std::vector<Commodity> commodities{{.destination = 1, .count = 2, .unserved_cost = 30},
                                     {.destination = 2, .unserved_cost = 5},
                                     {.origin = 2, .destination = 2}};
  const Instance optional(std::vector<Node>(3), arcs, commodities);
  CHECK(solve(optional, {.time_limit = 0}).cost == 65);
  const Solution solved = solve(optional, counted(100));
  CHECK((solved.history.front().cost == 65 && solved.cost == 17));
  commodities[1].unserved_cost.reset();
  CHECK_FALSE(solve(Instance(optional.nodes(), arcs, commodities), {.time_limit = 0}).design);
}

TEST_CASE("A base may start from a design that names what the instance no longer has", "[design]") {
  const Instance instance(std::vector<Node>(2), {{0, 1, 10, 1}, {0, 1, 5, 1}}, {{0, 1}, {0, 1}});
  Options options = counted(50);
  options.start = Design{{{-1}, {0}}, {{-1, 1, {0}}, {0, 1, {0}}, {1, 1, {-1}}}};
  CHECK(WhatIf(instance, options).base().cost == 7);
}

}  // namespace
}  // namespace ndcl::test

// Runs that are long enough to grow deep trees. Each certificate goes through the check.
#include <array>
#include <cmath>
#include <limits>

#include "engine/run.hpp"
#include "ndcl/check.hpp"
#include "ndcl/what_if.hpp"
#include "solver/solver.hpp"
#include "support/catch.hpp"
#include "support/helpers.hpp"

namespace ndcl::test {
namespace {

enum class Fields { plain, catalogues, service_rules };

void add_catalogue(Arc& arc, Random& random) {
  if (random.chance(0.4)) arc.direction = random.chance(0.5) ? Direction::shared : Direction::duplex;
  if (random.chance(0.2)) arc.existing_capacity = 1 + random.below(3);
  if (random.chance(0.3)) arc.activation_cost = random.below(20);
  if (random.chance(0.5)) return;
  arc.sizes = {{arc.capacity, arc.fixed_cost, arc.max_units},
               {2 * arc.capacity + random.below(3), arc.fixed_cost + random.below(60), 1 + random.below(3)}};
  arc.one_size = random.chance(0.3);
}

/// A ring with chords, whose links hold few copies in a unit and mostly take many units. Its root leaves a gap.
Instance lumpy_instance(Random& random, Fields fields) {
  std::vector<Node> nodes(5 + random.below(5));
  const int count = static_cast<int>(nodes.size());
  const int largest = random.pick(std::array{1, 1, 3, 6});
  const double capacity = largest + 1 + random.below(3);
  const int dearest_unit = random.pick(std::array{1, 3, 9});
  std::vector<Arc> arcs(2 * count + random.below(count));
  for (int index = 0; index < std::ssize(arcs); ++index) {
    const int tail = index < count ? index : random.below(count);
    const int head = (tail + 1 + (index < count ? 0 : random.below(count - 1))) % count;
    arcs[index] = {tail,
                   head,
                   1.0 * random.below(60),
                   1.0 * random.below(dearest_unit),
                   capacity,
                   random.chance(0.75) ? unlimited_units : 1};
    if (fields == Fields::catalogues) add_catalogue(arcs[index], random);
    if (fields == Fields::service_rules) arcs[index].time = random.below(6);
  }
  std::vector<Commodity> commodities(5 + random.below(8));
  for (Commodity& commodity : commodities) {
    const int origin = random.below(count);
    commodity = {origin, (origin + 1 + random.below(count - 1)) % count, 1.0 + random.below(largest),
                 random.pick(std::array{1, 1, 1, 3})};
    if (fields != Fields::service_rules) continue;
    if (random.chance(0.3)) commodity.max_hops = 4 + random.below(3);
    if (random.chance(0.3)) commodity.max_time = 12 + random.below(10);
    if (random.chance(0.3)) commodity.unserved_cost = random.below(150);
    if (random.chance(0.3)) nodes[origin].hub_cost = random.below(30);
  }
  return {nodes, arcs, commodities};
}

/// One load goes down a grid and the other across it, and no node passes both. Halves of them would fit.
Instance crossing(int side) {
  std::vector<Node> nodes(side * side, {.hub_capacity = 1});
  const int west = side * side;
  const int north = west + 2;
  nodes.resize(nodes.size() + 4);
  std::vector<Arc> arcs;
  for (int line = 0; line < side; ++line) {
    for (int step = 0; step <= side; ++step) {
      arcs.push_back({step == 0 ? west : line * side + step - 1, step == side ? west + 1 : line * side + step, 1});
      arcs.push_back({step == 0 ? north : (step - 1) * side + line, step == side ? north + 1 : step * side + line, 1});
    }
  }
  return {nodes, arcs, {{west, west + 1}, {north, north + 1}}};
}

Options certified(Options options) {
  options.certificate = true;
  return options;
}

double bound_of(const Solution& solution) {
  return solution.status == Status::infeasible ? std::numeric_limits<double>::infinity()
                                               : solution.lower_bound.value_or(0);
}

TEST_CASE("A long tree's bound is certified and below every design, by the clock and by iterations", "[tree]") {
  const Fields fields = GENERATE(Fields::plain, Fields::catalogues, Fields::service_rules);
  Random random(26);
  int long_trees = 0;
  int enumerated = 0;
  for (int round = 0; round < (fields == Fields::plain ? 150 : 50); ++round) {
    CAPTURE(fields, round);
    const Instance instance = lumpy_instance(random, fields);
    const Options timed = certified({.time_limit = 0.05, .threads = 2, .seed = random.bits()});
    const Solution counted_bound = bound(instance, certified(counted(6000)));
    long_trees += counted_bound.branches >= 10 ? 1 : 0;
    const std::array runs{counted_bound, solve(instance, certified(counted(40, round))),
                          round % 2 == 0 ? solve(instance, timed) : bound(instance, timed)};
    const std::optional<double> optimum = optimum_by_trying(instance);
    enumerated += optimum ? 1 : 0;
    double cheapest = optimum.value_or(std::numeric_limits<double>::infinity());
    for (const Solution& run : runs) cheapest = std::min(cheapest, run.cost.value_or(cheapest));
    for (const Solution& run : runs) {
      REQUIRE(bound_of(run) <= cheapest);
      if (run.design || run.certificate) REQUIRE(check(instance, run).violations == std::vector<std::string>{});
    }
  }
  CHECK(long_trees >= 8);
  if (fields == Fields::plain) CHECK(enumerated >= 8);
}

TEST_CASE("A scenario's long tree gives a bound that no design of the changed instance beats", "[tree]") {
  Random random(27);
  int trees = 0;
  for (int round = 0; round < 24; ++round) {
    CAPTURE(round);
    const Instance instance = lumpy_instance(random, round % 3 == 0 ? Fields::catalogues : Fields::plain);
    const WhatIf study(instance, counted(400));
    const Scenario scenario{"changed",
                            {{ChangeKind::scale_fixed_cost, "*", random.chance(0.5) ? 0.5 : 2},
                             {ChangeKind::set_max_units, std::to_string(1 + random.below(instance.arc_count())), 2}}};
    const Solution warm = study.solve(scenario, counted(2500));
    const Solution cold = solve(changed_instance(instance, scenario), counted(200));
    trees += warm.branches > 0 ? 1 : 0;
    if (cold.cost) REQUIRE(bound_of(warm) <= *cold.cost);
    if (warm.cost) REQUIRE(bound_of(cold) <= *warm.cost);
  }
  CHECK(trees >= 6);
}

TEST_CASE("A tree's \"infeasible\" stands only if its certificate passes the check, asked for or not", "[tree]") {
  const Instance instance = crossing(2);
  const Options options = counted(20000);
  for (const Solution& answer :
       {bound(instance, options), solve(instance, options), solve(instance, {.time_limit = 300})})
    CHECK((answer.status == Status::infeasible && answer.branches > 0 && !answer.certificate));

  Solution claim = run_bound(instance, options, {});
  REQUIRE(confirmed(instance, certified(options), claim).certificate.has_value());
  auto& leaf = std::get<Certificate::Leaf>(claim.certificate->tree.nodes.back());
  leaf.link_prices.clear();
  for (auto* prices : {&leaf.capacity_prices, &leaf.cut_prices}) std::ranges::fill(*prices, 0);
  CHECK_THROWS_AS(confirmed(instance, options, claim), InternalError);
  claim.certificate.reset();
  CHECK_THROWS_AS(confirmed(instance, options, claim), InternalError);
}

}  // namespace
}  // namespace ndcl::test

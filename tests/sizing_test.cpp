// The subproblem of a link with many units, in the optimiser and in the checker.
#include "bound/links/sizing.hpp"

#include <cmath>
#include <limits>

#include "certificate/loading.hpp"
#include "ndcl/io.hpp"
#include "support/catch.hpp"
#include "support/helpers.hpp"

namespace ndcl::test {
namespace {

/// One link, and priced commodities that all run over it.
struct PricedLink {
  /// Near prices make the knapsacks hard, and are what the multipliers converge to.
  PricedLink(Random& random, int commodities, int largest_demand) {
    steps.capacity = 2 + random.below(2 * std::int64_t{largest_demand});
    steps.least = 1 + random.below(2);
    steps.most = steps.least + random.below(random.chance(0.5) ? 3 : 3 * commodities);
    steps.cost = static_cast<double>(steps.capacity) * (random.chance(0.1) ? -1 : 1);
    const double spread = random.pick(std::array{0.0, 0.01, 0.3, 1.0});
    for (int index = 0; index < commodities; ++index) {
      demands.push_back({0, 1, 1.0 + random.below(largest_demand), random.chance(0.2) ? 1 + random.below(5) : 1});
      prices.push_back(demands.back().demand * (1.05 + spread * (2 * random.unit() - 1)));
    }
  }

  /// By a table over every load.
  [[nodiscard]] double least_value() const {
    std::vector<double> best(steps.capacity * steps.most + 1);
    for (std::size_t index = 0; index < demands.size(); ++index) {
      const auto weight = static_cast<Load>(demands[index].demand);
      for (int copy = 0; copy < demands[index].count; ++copy) {
        for (Load room = std::ssize(best) - 1; room >= weight; --room)
          best[room] = std::max(best[room], best[room - weight] + prices[index]);
      }
    }
    double least = std::numeric_limits<double>::infinity();
    for (std::int64_t units = steps.least; units <= steps.most; ++units)
      least = std::min(least, steps.cost * static_cast<double>(units) - best[units * steps.capacity]);
    return least;
  }

  double solve(Sizing& sizing, std::vector<double>& packed) const {
    Knapsacks knapsacks;
    knapsacks[0].reset(steps.capacity * steps.most);
    for (int index = 0; index < std::ssize(demands); ++index)
      knapsacks[0].add(index, prices[index], static_cast<Load>(demands[index].demand),
                       static_cast<int>(demands[index].count));
    const Sizing::Choice unit{steps.cost, steps.capacity, Interval::of({steps.least, steps.most})};
    return sizing.solve({.activation = {.units = {0, 1}}, .sizes = {unit}, .one_size = true}, knapsacks, 0, packed);
  }

  /// A second link takes a large demand, so that the checker keeps the first one's capacity as it is.
  [[nodiscard]] double checked_value() const {
    std::vector<Commodity> commodities = demands;
    commodities.push_back({1, 0, 1'000'003});
    commodities.push_back({1, 0, 1});
    const Instance instance(std::vector<Node>(2),
                            {{0, 1, 1, 0, static_cast<double>(steps.capacity), unlimited_units}, {1, 0, 1, 0}},
                            commodities);
    const proof::Problem problem(instance);
    std::map<ArcUse, proof::Ticks> ticks;
    for (int index = 0; index < std::ssize(demands); ++index)
      ticks[{ArcId(0), CommodityId(index)}] = problem.ticks(prices[index]);
    const proof::Ticks cost = problem.fixed_cost(LinkId(0)) * static_cast<Load>(steps.cost);
    return problem.money(proof::least_loading(problem, LinkId(0), ticks, cost, {steps.least, steps.most})).nearest();
  }

  struct {
    double cost = 0;
    Load capacity = 0;
    std::int64_t least = 1;
    std::int64_t most = 1;
  } steps;
  std::vector<Commodity> demands;
  std::vector<double> prices;
};

TEST_CASE("A small link's subproblem is solved exactly, by a packing that fits", "[loading]") {
  Random random(41);
  Sizing sizing;
  for (int round = 0; round < 3000; ++round) {
    CAPTURE(round);
    const PricedLink link(random, 1 + random.below(4), random.pick(std::array{1, 4, 12}));
    std::vector<double> packed(link.demands.size());
    const Approx least = Approx(link.least_value()).margin(1e-9);
    REQUIRE(link.solve(sizing, packed) == least);
    REQUIRE(link.checked_value() == least);

    double load = 0;
    double value = link.steps.cost * sizing.units()[0];
    for (std::size_t index = 0; index < packed.size(); ++index) {
      load += packed[index] * link.demands[index].demand;
      value -= packed[index] * link.prices[index];
    }
    REQUIRE(load <= sizing.units()[0] * static_cast<double>(link.steps.capacity));
    REQUIRE(value == least);
  }
}

TEST_CASE("Where the search is cut short, the checker proves what the optimiser claims, and no more than holds",
          "[loading]") {
  Random random(42);
  Sizing sizing;
  int inexact = 0;
  for (int round = 0; round < 60; ++round) {
    CAPTURE(round);
    const PricedLink link(random, 20 + random.below(20), random.pick(std::array{10, 3000}));
    std::vector<double> packed(link.demands.size());
    const double claimed = link.solve(sizing, packed);
    const double checked = link.checked_value();
    REQUIRE(claimed <= checked + 1e-8);
    REQUIRE(checked <= link.least_value() + 1e-8);
    inexact += claimed < checked - 1e-6 ? 1 : 0;
  }
  CHECK(inexact >= 3);
}

TEST_CASE("The knapsack family alone sees that a link's last unit is part-filled", "[loading]") {
  const Instance instance(std::vector<Node>(2),
                          {{0, 1, 100, 0, 10, unlimited_units}, {0, 1, 110, 0, 10, unlimited_units}},
                          {{0, 1, 12}, {0, 1, 19}});
  Options options = counted(2000);
  options.certificate = true;
  options.cuts = parse_cut_families("strong");
  CHECK(*bound(instance, options).lower_bound == 310);
  options.cuts = parse_cut_families("knapsack");
  const Solution solution = bound(instance, options);
  CHECK(*solution.lower_bound == 400);
  CHECK(check_certificate(instance, *solution.certificate).proven_bound == 400);
  CHECK(contains(to_json(*solution.certificate), "\"version\": 1"));
}

}  // namespace
}  // namespace ndcl::test

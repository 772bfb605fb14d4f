// A change cost, a base that is kept, and a frozen network, against brute force.
#include <algorithm>
#include <cmath>
#include <set>

#include "ndcl/check.hpp"
#include "ndcl/usage.hpp"
#include "ndcl/what_if.hpp"
#include "support/catch.hpp"
#include "support/helpers.hpp"
#include "support/scenario_model.hpp"

namespace ndcl::test {
namespace {

Instance tiny_for_terms(Random& random, int round) {
  return listable(round % 2 == 0 ? tiny_real_links(random) : tiny_service_rules(random));
}

int changed_arcs(const Design& one, const Design& other) {
  std::map<int, std::array<std::optional<std::vector<BuiltSize>>, 2>> built;
  for (const OpenArc& open : one.open_arcs) built[open.arc][0] = built_sizes(open);
  for (const OpenArc& open : other.open_arcs) built[open.arc][1] = built_sizes(open);
  return static_cast<int>(
      std::ranges::count_if(built, [](const auto& entry) { return entry.second[0] != entry.second[1]; }));
}

/// Requires that the moved loads turn the base's routes into the scenario's.
void require_moves_explain(const Design& base, const Instance& instance, const Outcome& outcome) {
  std::map<std::pair<int, std::vector<int>>, std::int64_t> copies;
  for (const Route& route : base.routes) copies[{route.commodity, route.arcs}] += route.count;
  for (const Route& route : outcome.solution.design->routes) copies[{route.commodity, route.arcs}] -= route.count;
  for (const MovedLoad& load : outcome.moved) {
    REQUIRE((load.count > 0 && load.from != load.to));
    copies[{load.commodity, load.from}] -= load.count;
    copies[{load.commodity, load.to}] += load.count;
  }
  for (const auto& [route, left] : copies)
    REQUIRE((left == 0 || route.second.empty() || !instance.commodities()[route.first].needs_route()));
  const CostChanges& parts = outcome.parts.value();
  REQUIRE(parts.fixed + parts.routing + parts.hubs + parts.unserved == Approx(*outcome.change).margin(sum_error));
}

TEST_CASE("With a change cost and a kept base, costs, bounds and ranges stay the true ones", "[what_if]") {
  Random random(31);
  int tried = 0;
  int steered_best = 0;
  int dearer = 0;
  for (int round = 0; round < 500; ++round) {
    CAPTURE(round);
    const Instance instance = tiny_for_terms(random, round);
    Options options = counted(200, round);
    options.start = some_design(instance, random);
    const BaseOptions terms{.as_built = round % 5 == 0,
                            .keep_base = round % 4 != 0,
                            .change_cost = random.pick(std::array{0.0, 0.5, 4.0, 1000.0})};
    const Paid paid = paid_for(instance, terms.as_built ? options.start : std::nullopt);
    const ScenarioModel home(instance, paid, random, 0);
    const ScenarioModel problem(instance, paid, random, 1 + random.below(2),
                                {.service = 0.4 * (round % 2), .counts = 0.1});
    const std::optional<double> base = home.optimum();
    const std::optional<double> best = problem.optimum();
    if (!options.start || !base || !best) continue;
    WhatIf study = WhatIf::restore(instance, WhatIf(instance, options, terms).state(), "state");
    const Comparison comparison = study.run({problem.scenario}, counted(200, round));
    std::ignore = home.require_true(comparison.base, *base);
    REQUIRE(comparison.given_cost.value() == Approx(home.cost(*options.start)).margin(sum_error));
    REQUIRE(comparison.replacement.has_value() != terms.keep_base);
    if (terms.keep_base)
      REQUIRE(
          (comparison.base.cost == comparison.given_cost && comparison.base.design->routes == options.start->routes));
    const Outcome& outcome = comparison.outcomes.front();
    const bool is_cheapest = problem.require_true(outcome.solution, *best);
    if (!outcome.change) continue;
    REQUIRE(outcome.least_change.value() <= *best - *base + sum_error);
    REQUIRE(outcome.most_change.value() >= *best - *base - sum_error);
    require_moves_explain(*comparison.base.design, problem.instance(), outcome);
    if (terms.change_cost == 0) continue;
    const auto score = [&](const Design& design) {
      return problem.cost(design) + terms.change_cost * changed_arcs(design, *comparison.base.design);
    };
    double least = no_way;
    for_each_design(problem.instance(), 600,
                    [&](const Design& design, double /*cost*/) { least = std::min(least, score(design)); });
    ++tried;
    steered_best += score(*outcome.solution.design) <= least + sum_error ? 1 : 0;
    dearer += is_cheapest ? 0 : 1;
  }
  CAPTURE(tried, steered_best, dearer);
  CHECK(tried > 100);
  CHECK(steered_best >= 0.95 * tried);
  CHECK(dearer > 15);
}

/// The problem with no more than is paid for, and with the commodities that may be lost as optional ones.
std::set<int> freeze(ScenarioModel& problem) {
  for (int index = 0; index < std::ssize(problem.arcs); ++index) {
    for (int size = 0; size < problem.arcs[index].size_count(); ++size) {
      const bool is_known = index < std::ssize(problem.paid.units) && size < std::ssize(problem.paid.units[index]);
      std::int64_t& most = (*problem.arcs[index].sizes)[size].max_units;
      most = std::min(most, is_known ? problem.paid.units[index][size] : 0);
    }
  }
  for (int index = 0; index < std::ssize(problem.nodes); ++index) {
    if (problem.nodes[index].hub_cost > 0 && std::ranges::count(problem.paid.hubs, index) == 0)
      problem.nodes[index].hub_capacity = 0;
  }
  std::set<int> losable;
  for (int index = 0; index < std::ssize(problem.commodities); ++index) {
    if (!problem.commodities[index].unserved_cost) losable.insert(index);
    problem.commodities[index].unserved_cost = problem.commodities[index].unserved_cost.value_or(0);
  }
  return losable;
}

TEST_CASE("A frozen network builds nothing, loses the least demand, and has true costs and bounds", "[what_if]") {
  Random random(32);
  int tried = 0;
  int reached = 0;
  int with_loss = 0;
  int proved_with_loss = 0;
  for (int round = 0; round < 700; ++round) {
    CAPTURE(round);
    const Instance instance = tiny_for_terms(random, round);
    Options options = counted(200, round);
    options.start = some_design(instance, random);
    if (!options.start) continue;
    const Paid paid = paid_for(instance, options.start);
    ScenarioModel home(instance, paid, random, 0);
    ScenarioModel problem(instance, paid, random, 1 + random.below(3), {.service = 0.4 * (round % 2), .counts = 0.2});
    if (!problem.forced.empty()) continue;
    // The least lost demand and, with that, the least cost.
    const auto optimum = [](ScenarioModel& model) {
      const std::set<int> losable = freeze(model);
      const Instance limited = model.instance();
      std::pair best(no_way, no_way);
      const bool is_complete = for_each_design(limited, 600, [&](const Design& design, double /*cost*/) {
        double lost = 0;
        for (const Unserved& left : unserved_of(limited, design))
          lost += losable.contains(left.commodity) ? amount_of(limited, {left.commodity, left.count}) : 0;
        best = std::min(best, {std::round(1e6 * lost) / 1e6, model.cost(design)});
      });
      return is_complete ? std::optional(best) : std::nullopt;
    };
    const auto base = optimum(home);
    const auto best = optimum(problem);
    if (!base || !best) continue;
    WhatIf study = WhatIf::restore(instance, WhatIf(instance, options, {.frozen = true}).state(), "state");
    const Comparison comparison = study.run({problem.scenario}, counted(300, round));
    std::ignore = home.require_true(comparison.base, base->second);
    const Outcome& outcome = comparison.outcomes.front();
    const Solution& solution = outcome.solution;
    REQUIRE(check(problem.instance(), solution.design.value()).violations == std::vector<std::string>{});
    REQUIRE(check(instance_of(instance, outcome), *solution.design).valid());
    REQUIRE(*solution.cost == Approx(problem.cost(*solution.design)).margin(sum_error));
    REQUIRE(outcome.lost_demand >= best->first - sum_error);
    REQUIRE(solution.lower_bound <= best->second + sum_error);
    const bool is_best = outcome.lost_demand <= best->first + sum_error && *solution.cost <= best->second + sum_error;
    if (solution.status == Status::optimal) REQUIRE(is_best);
    REQUIRE((outcome.effect() == "loss") == (outcome.lost_demand > 0));
    if (outcome.least_change) REQUIRE(*outcome.least_change <= best->second - base->second + sum_error);
    if (outcome.most_change) REQUIRE(*outcome.most_change >= best->second - base->second - sum_error);
    ++tried;
    reached += is_best ? 1 : 0;
    with_loss += outcome.lost.empty() ? 0 : 1;
    proved_with_loss += !outcome.lost.empty() && solution.status == Status::optimal ? 1 : 0;
  }
  CAPTURE(tried, reached, with_loss, proved_with_loss);
  CHECK((tried > 200 && with_loss > 40));
  CHECK(reached >= 0.97 * tried);
  CHECK(proved_with_loss > 0.5 * with_loss);
}

TEST_CASE("A kept base may have idle units, which a change cost keeps in the scenarios too", "[what_if]") {
  const Instance instance(std::vector<Node>(2), {{0, 1, 10, 1, 5, 3}, {0, 1, 4, 1, 5}}, {{0, 1, 2}});
  Options options = counted(100);
  options.start = Design{{{0, 3}}, {{0, 1, {0}}}};
  const std::vector<Scenario> scenarios{{"same", {}}, {"more", {{ChangeKind::set_demand, "*", 3}}}};
  const auto costs = [&](double change_cost) {
    const Comparison comparison =
        WhatIf(instance, options, {.keep_base = true, .change_cost = change_cost}).run(scenarios, options);
    return std::vector{*comparison.base.cost, *comparison.outcomes[0].solution.cost,
                       *comparison.outcomes[1].solution.cost};
  };
  CHECK(costs(0) == std::vector<double>{32, 32, 7});
  CHECK(costs(8) == std::vector<double>{32, 32, 13});
  CHECK(costs(25) == std::vector<double>{32, 32, 33});
  CHECK(contains(error_of([&] { WhatIf(instance, counted(1), {.keep_base = true}); }), "only if its design is given"));
  CHECK(contains(error_of([&] { WhatIf(instance, options, {.change_cost = -1}); }), "change cost"));
  options.start->open_arcs.clear();
  CHECK(contains(error_of([&] { WhatIf(instance, options, {.keep_base = true}); }), "to be kept is not valid"));
}

}  // namespace
}  // namespace ndcl::test

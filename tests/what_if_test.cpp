#include "ndcl/what_if.hpp"

#include <array>
#include <limits>

#include "ndcl/check.hpp"
#include "ndcl/generate.hpp"
#include "solver/solver.hpp"
#include "support/catch.hpp"
#include "support/helpers.hpp"

namespace ndcl::test {
namespace {

constexpr double no_design = std::numeric_limits<double>::infinity();

/// A random scenario, and its problem made by hand.
struct ScenarioModel {
  ScenarioModel(const Instance& base, Random& random, int changes)
      : nodes(base.node_count()), arcs(base.arcs()), commodities(base.commodities()), forced(arcs.size()) {
    while (changes-- > 0) random.chance(0.65) ? change_arcs(random) : change_commodities(random);
  }

  void change_arcs(Random& random) {
    const int index = random.below(static_cast<int>(arcs.size()));
    const std::string id = std::to_string(index + 1);
    const double value = random.below(7);
    const int from = random.below(nodes);
    const int to = random.below(nodes);
    const auto all = [&](ChangeKind kind, double by, const auto& change) {
      for (Arc& arc : arcs) change(arc);
      scenario.changes.push_back({kind, "*", by});
    };
    switch (random.below(9)) {
      case 0:
        arcs[index].max_units = forced[index] = 0;
        return scenario.changes.push_back({ChangeKind::close_arc, id});
      case 1:
        arcs[index].max_units = std::max<std::int64_t>(1, arcs[index].max_units);
        forced[index] = 1;
        return scenario.changes.push_back({ChangeKind::force_open, id});
      case 2:
        arcs.push_back({from, to, value, 1, 3, 2});
        forced.push_back(0);
        return scenario.changes.push_back(
            {ChangeKind::add_arc, "", {}, std::to_string(from + 1), std::to_string(to + 1), value, 1, 3, 2});
      case 3:
        for (std::size_t at = 0; at < arcs.size(); ++at) {
          if (arcs[at].tail == from || arcs[at].head == from) arcs[at].max_units = forced[at] = 0;
        }
        return scenario.changes.push_back({ChangeKind::close_node, std::to_string(from + 1)});
      case 4:
        arcs[index].capacity = value;
        return scenario.changes.push_back({ChangeKind::set_capacity, id, value});
      case 5:
        return all(ChangeKind::set_capacity, value + 1, [&](Arc& arc) { arc.capacity = value + 1; });
      case 6:
        return all(ChangeKind::scale_capacity, 2, [](Arc& arc) { arc.capacity *= 2; });
      case 7:
        return all(ChangeKind::scale_fixed_cost, value / 2, [&](Arc& arc) { arc.fixed_cost *= value / 2; });
      default:
        arcs[index].unit_cost = value;
        return scenario.changes.push_back({ChangeKind::set_unit_cost, id, value});
    }
  }

  void change_commodities(Random& random) {
    const int index = random.below(static_cast<int>(commodities.size()));
    const std::string id = std::to_string(index + 1);
    const double value = random.below(5) / 2.0;
    switch (random.below(4)) {
      case 0:
        commodities[index].count = 0;
        return scenario.changes.push_back({ChangeKind::remove_commodity, id});
      case 1:
        commodities.push_back({0, nodes - 1});
        return scenario.changes.push_back({ChangeKind::add_commodity, "", {}, "1", std::to_string(nodes)});
      case 2:
        commodities[index].demand = value;
        return scenario.changes.push_back({ChangeKind::set_demand, id, value});
      default:
        for (Commodity& commodity : commodities) commodity.demand *= 2;
        return scenario.changes.push_back({ChangeKind::scale_demand, "*", 2});
    }
  }

  [[nodiscard]] Instance instance() const { return {std::vector<Node>(nodes), arcs, commodities}; }

  /// From the cost of the design's own units.
  [[nodiscard]] double cost(const Design& design, double plain, const std::vector<OpenArc>& paid) const {
    std::vector<std::int64_t> units(arcs.size());
    std::vector<std::int64_t> free(arcs.size());
    for (const OpenArc& open : design.open_arcs) units[open.arc] = open.units;
    for (const OpenArc& open : paid) free[open.arc] = open.units;
    for (std::size_t arc = 0; arc < arcs.size(); ++arc) {
      const std::int64_t charged = std::max<std::int64_t>(0, std::max(units[arc], forced[arc]) - free[arc]);
      plain += arcs[arc].fixed_cost * static_cast<double>(charged - units[arc]);
    }
    return plain;
  }

  [[nodiscard]] std::optional<double> optimum(const std::vector<OpenArc>& paid) const {
    double best = no_design;
    const auto visit = [&](const Design& design, double plain) { best = std::min(best, cost(design, plain, paid)); };
    return for_each_design(instance(), 1500, visit) ? std::optional(best) : std::nullopt;
  }

  /// Whether the solution is optimal.
  [[nodiscard]] bool require_true(const Solution& solution, double best, const std::vector<OpenArc>& paid) const {
    REQUIRE(solution.design.has_value() == (best < no_design));
    if (!solution.design) return solution.status == Status::infeasible && !solution.reason.empty();
    const CheckReport report = check(instance(), *solution.design);
    REQUIRE(report.violations == std::vector<std::string>{});
    REQUIRE(*solution.cost == Approx(cost(*solution.design, report.cost(), paid)).margin(1e-9));
    REQUIRE(solution.lower_bound <= best + 1e-9);
    if (solution.status == Status::optimal) REQUIRE(*solution.cost <= best + 1e-9);
    return *solution.cost <= best + 1e-9;
  }

  int nodes;
  std::vector<Arc> arcs;
  std::vector<Commodity> commodities;
  std::vector<std::int64_t> forced;
  Scenario scenario;
};

TEST_CASE("Each scenario's design, bound and range hold for its problem built from scratch", "[what_if]") {
  Random random(7);
  int tried = 0;
  int reached = 0;
  for (int round = 0; round < 700; ++round) {
    CAPTURE(round);
    const Instance instance = tiny_instance(random, round % 3 != 0);
    const ScenarioModel home(instance, random, 0);
    if (!home.optimum({})) continue;
    Options options = counted(500, round);
    if (round % 4 == 0) options.start = solve(instance, counted(1)).design;
    const std::vector<OpenArc> paid = options.start.value_or(Design{}).open_arcs;
    WhatIf study(instance, options, {.as_built = options.start.has_value()});
    std::vector<ScenarioModel> problems;
    std::vector<Scenario> scenarios;
    for (int index = 0; index < 4; ++index) {
      problems.emplace_back(instance, random, 1 + random.below(3));
      scenarios.push_back({std::to_string(index), problems.back().scenario.changes});
    }
    const Comparison comparison = study.run(scenarios, counted(300, round));
    const double base = *home.optimum(paid);
    std::ignore = home.require_true(comparison.base, base, paid);
    for (int index = 0; index < 4; ++index) {
      CAPTURE(index);
      const Outcome& outcome = comparison.outcomes[index];
      const std::optional<double> best = problems[index].optimum(paid);
      if (!best) continue;
      ++tried;
      reached += problems[index].require_true(outcome.solution, *best, paid) ? 1 : 0;
      if (!outcome.change) continue;
      REQUIRE(outcome.least_change.value() <= *best - base + 1e-9);
      REQUIRE(outcome.most_change.value() >= *best - base - 1e-9);
      REQUIRE(outcome.least_change <= outcome.change);
      REQUIRE(outcome.change <= outcome.most_change);
    }
  }
  CHECK(tried >= 1800);
  CHECK(reached >= 0.97 * tried);
}

TEST_CASE("Multipliers and cuts of another instance still give a bound that passes its certificate", "[what_if]") {
  const auto network = [](std::uint64_t seed) {
    return generate_random({.nodes = 9, .degree = 4, .commodities = 24, .capacity = 3, .seed = seed});
  };
  WarmStart warm;
  solve_warm(network(1), counted(1000), nullptr, &warm);
  REQUIRE(warm.dual.prices.cuts.size() > 3);
  warm.dual.right_sides.clear();
  Random random(5);
  Options options = counted(40);
  options.certificate = true;
  for (int round = 0; round < 40; ++round) {
    CAPTURE(round);
    const Instance instance = round % 4 == 0 ? network(round + 2) : ScenarioModel(network(1), random, 2).instance();
    REQUIRE(check(instance, solve_warm(instance, options, &warm, nullptr)).violations == std::vector<std::string>{});
  }
}

TEST_CASE("A scenario starts from the base's multipliers, also after a round trip of the state", "[what_if]") {
  const Instance instance = example("geometric-60");
  const WhatIf study(instance, counted(1000));
  const Scenario dearer{"dearer", {{ChangeKind::scale_unit_cost, "1", 1.01}}};
  const Solution warm = study.solve(dearer, counted(3));
  CHECK(*warm.lower_bound > 0.995 * *study.base().lower_bound);
  CHECK(*solve(instance, counted(3)).lower_bound < 0.95 * *study.base().lower_bound);
  const Solution restored = WhatIf::restore(instance, study.state(), "state").solve(dearer, counted(3));
  CHECK(restored.unrounded_bound == warm.unrounded_bound);
  CHECK(restored.design == warm.design);
  CHECK(contains(error_of([&] { WhatIf::restore(example("cover"), study.state(), "s"); }), "another instance"));
}

TEST_CASE("A base that is given a certificate never reports less than it proves", "[what_if]") {
  const auto network = [](std::uint64_t seed) {
    return generate_random({.nodes = 9, .degree = 4, .commodities = 24, .capacity = 3, .seed = seed});
  };
  Options options = counted(6000);
  options.certificate = true;
  const Solution proved = solve(network(1), options);
  REQUIRE(!proved.certificate.value().tree.nodes.empty());
  const BaseOptions given{.multipliers = proved.certificate};
  CHECK(WhatIf(network(1), counted(1), given).base().lower_bound.value() >= proved.lower_bound.value());

  Certificate forged = *proved.certificate;
  forged.lower_bound = 2 * *proved.cost;
  CHECK(WhatIf(network(1), counted(1), {.multipliers = forged}).base().lower_bound < proved.lower_bound);

  const Instance too_tight(std::vector<Node>(2), {{0, 1, 5, 1, 6}, {0, 1, 7, 1, 3, 2}}, {{0, 1, 4, 2}, {0, 1, 3}});
  const BaseOptions refuted{.multipliers = solve(too_tight, options).certificate};
  CHECK(WhatIf(too_tight, counted(1), refuted).base().status == Status::infeasible);
}

TEST_CASE("Search noise is no effect: the base takes a restriction's cheaper design", "[what_if]") {
  const Instance instance = example("geometric-60");
  WhatIf study(instance, counted(1));
  const double poor = *study.base().cost;
  const std::vector<Scenario> scenarios = {{"nothing", {{ChangeKind::scale_demand, "*", 1}}},
                                           {"useless arc", {{ChangeKind::add_arc, "loop", {}, "1", "1", 5, 5}}},
                                           {"dearer", {{ChangeKind::scale_fixed_cost, "*", 1.001}}}};
  const Comparison comparison = study.run(scenarios, counted(300));
  CHECK(comparison.earlier_base_cost == poor);
  CHECK(*comparison.base.cost < poor);
  CHECK(study.base().design == comparison.base.design);
  for (const int index : {0, 1}) {
    CHECK(comparison.outcomes[index].change == 0);
    CHECK(comparison.outcomes[index].solution.design == comparison.base.design);
  }
  CHECK(comparison.outcomes[0].effect() == "none");
  CHECK(comparison.outcomes[2].change >= 0);
  CHECK(comparison.outcomes[2].least_change >= 0);
}

TEST_CASE("Scenarios by iterations do not depend on the threads", "[what_if]") {
  const WhatIf study(example("geometric-60"), counted(100));
  const std::vector<Scenario> scenarios = parse_sweep("L=5:7");
  const Solutions alone = study.solve_all(scenarios, counted(60, 1, 1));
  const Solutions together = study.solve_all(scenarios, counted(60, 1, 7));
  for (std::size_t index = 0; index < 3; ++index) {
    CHECK(alone.at(index)->design == together.at(index)->design);
    CHECK(alone.at(index)->unrounded_bound == together.at(index)->unrounded_bound);
  }
}

TEST_CASE("Scenarios read alike from tables and JSON, and an error names its line", "[what_if]") {
  const Instance instance = example("cover");
  const auto read = [&](const std::string& text) {
    std::string words;
    for (const Scenario& scenario : parse_scenarios(text, "f", instance)) {
      for (const Change& change : scenario.changes) words += scenario.name + ": " + to_string(change) + "\n";
    }
    return words;
  };
  const std::string expected = "a: close_arc 1\na: set_capacity * to 6\nb: scale_demand * by 1.2\n";
  CHECK(read("scenario,change,target,value\na,close_arc,1\nb,scale_demand,*,1.2\na,set_capacity,*,6\n") == expected);
  CHECK(read("Plan\r\nScenario;Change;Target;Value\r\na;Close arc;1;\r\na;set_capacity;*;6\r\nb;scale_demand;*;1,2") ==
        expected);
  CHECK(read(R"([{"scenario": "a", "change": "close_arc", "target": 1, "value": null},
                 {"name": "a", "changes": [{"change": "set_capacity", "target": "*", "value": 6}]},
                 {"scenario": "b", "change": "scale_demand", "target": "*", "value": 1.2}])") == expected);
  CHECK(read("scenario,change,target\n\u00e9 b,close_arc,1\ne\u0301\u00a0b,close_arc,2\n") ==
        "\u00e9 b: close_arc 1\n\u00e9 b: close_arc 2\n");
  const auto [row, message] =
      GENERATE(table<std::string, std::string>({{"b,close_arc,99,", "has no arc '99'; the nearest id is"},
                                                {"b,explode,1,", "is not a change"},
                                                {"b,scale_demand,*,", "needs a 'value'"},
                                                {"b,close_arc,1,2", "takes no 'value'"},
                                                {"b,set_demand,1,-1", "0 or more"},
                                                {"b,set_demand,1,many", "is not a number"},
                                                {"b,set_unit_cost,*,1e99", "above the limit"},
                                                {",close_arc,1,", "no 'scenario'"}}));
  const std::string error = error_of([&, line = row] { read("scenario,change,target,value\na,none,,\n" + line); });
  CHECK(error.starts_with("f:3: "));
  CHECK(contains(error, message));
  CHECK(error_of([&] {
          read("[\n{\"scenario\": \"a\", \"change\": \"close_arc\", \"target\": 99}]");
        }).starts_with("f:2: "));
}

TEST_CASE("Scaling keeps decimals short, and a sweep includes its end", "[what_if]") {
  const Instance instance(std::vector<Node>(2), {{0, 1, 1, 1, 3.3}}, {{0, 1, 3}});
  CHECK(changed_instance(instance, {"", {{ChangeKind::scale_demand, "*", 1.1}}}).commodities()[0].demand == 3.3);
  const std::vector<Scenario> range = parse_sweep("scale_demand=0.8:1.2:0.1");
  REQUIRE(range.size() == 5);
  CHECK(range.back().name == "demand x 1.2");
  for (const char* bad : {"capacity", "capacity=5:2", "capacity=1:2:0", "close_arc=1", "capacity=x"})
    CHECK_FALSE(error_of([&] { parse_sweep(bad); }).empty());
}

}  // namespace
}  // namespace ndcl::test

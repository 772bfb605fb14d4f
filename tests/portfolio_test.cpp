// The heuristics, their scheduler, and the statistics that show what ran.
#include "engine/design_search.hpp"
#include "ndcl/check.hpp"
#include "ndcl/generate.hpp"
#include "ndcl/io.hpp"
#include "ndcl/what_if.hpp"
#include "support/catch.hpp"
#include "support/helpers.hpp"
#include "support/root.hpp"

namespace ndcl::test {
namespace {

Activity row_of(const std::vector<Activity>& rows, const std::string& name) {
  const auto found = std::ranges::find(rows, name, &Activity::name);
  return found != rows.end() ? *found : Activity{};
}

double gain_of(const Solution& solution, std::initializer_list<std::string> kinds) {
  double gain = 0;
  for (const Activity& row : solution.statistics) gain += std::ranges::count(kinds, row.kind) > 0 ? row.gain : 0;
  return gain;
}

Instance random_arcs() { return generate_random({.nodes = 60, .degree = 7, .commodities = 200, .capacity = 6}); }

TEST_CASE("The ranking compares the turns of one heat, and never starves a heuristic", "[portfolio]") {
  const Portfolio portfolio;
  const std::array<const Heuristic*, 2> both{&portfolio.beliefs, &portfolio.dive};
  Ranking ranking;
  ranking.note(both[1], 100);
  CHECK((ranking.has_tried(both[1]) && !ranking.has_tried(both[0])));
  ranking.note(both[0], 110);
  CHECK(ranking.leader(both) == both[1]);
  Random random(1);
  int drawn = 0;
  for (int draw = 0; draw < 1000; ++draw) drawn += ranking.draw(both, 0.003, 0.25, random) == both[0] ? 1 : 0;
  CHECK(drawn == Approx(200).margin(50));

  ranking.begin_heat();
  ranking.note(both[0], 90);
  CHECK(ranking.leader(both) == both[1]);
  ranking.note(both[1], std::numeric_limits<double>::infinity());
  CHECK(ranking.leader(both) == both[0]);
}

TEST_CASE("Each heuristic, on its own, gives a valid design", "[portfolio]") {
  const Instance instance = random_arcs();
  const Root root(instance, 200);
  const Parameters parameters;
  Search search{root.relaxation(), root.graphs, root.searched, parameters.design, root.clock};
  const Solution first = solve(instance, counted(1));
  search.best = {root.searched.turned(to_pieces(root.network, *first.design)), *first.cost};
  search.earlier = EarlierRun{search.best.pieces};
  for (const Heuristic* heuristic : parameters.heuristics.all()) {
    if (heuristic == &parameters.heuristics.subtrees) continue;  // It needs a tree, as in rules_test.cpp.
    CAPTURE(heuristic->name());
    Random random(1);
    const Plan plan = root.searched.turned(heuristic->run(search, {Budget::of_work(root.clock, 20000)}, random).best);
    REQUIRE(plan.exists());
    CHECK(check(instance, to_design(root.network, plan.pieces)).valid());
    if (heuristic->role() != Role::first) CHECK(plan.cost < *first.cost);
  }
}

TEST_CASE("A start that has not been tried does not get the last round unseen", "[portfolio]") {
  const Instance instance = random_arcs();
  const Root root(instance, 200);
  const Options options = counted(1);
  Parameters parameters;
  // Belief propagation then ends far worse than a dive.
  parameters.design.beliefs.length_noise = 5;
  parameters.heuristics.beliefs.temperature = 1000;
  Deadline clock;
  Incumbent incumbent(instance, options, clock);
  BestPlan best(root.network, incumbent);
  DesignSearch search(root.graphs, root.relaxation(), best, options, parameters, clock);
  const auto tries = [&](const char* name) { return row_of(search.statistics().rows(), name).tries; };

  search.improve(Budget::of_work(clock, 3000), root.network.domain, 0.1, false);
  REQUIRE((tries("dive") == 1 && tries("beliefs") == 0));
  search.improve(Budget::of_work(clock, 40000), root.network.domain, 0.1, true);
  CHECK((tries("dive") == 2 && tries("beliefs") == 1));
  search.improve(Budget::of_work(clock, 40000), root.network.domain, 0.1, true);
  CHECK((tries("dive") == 3 && tries("beliefs") == 1));
}

TEST_CASE("The statistics add up to the run, change nothing, and survive the file", "[portfolio]") {
  const Instance instance = generate_random({.nodes = 14, .degree = 6, .commodities = 40, .capacity = 4});
  Options options = counted(4000);
  const Solution plain = solve(instance, options);
  CHECK(plain.statistics.empty());
  CHECK_FALSE(contains(to_json(instance, plain), "statistics"));
  options.statistics = true;
  std::optional<double> first;
  options.on_progress = [&](const Progress& point) { first = first ? first : point.cost; };
  const Solution solution = solve(instance, options);
  CHECK(solution.design == plain.design);

  const double gain = gain_of(solution, {"bound", "opening"});
  CHECK(gain >= Approx(*solution.unrounded_bound));
  CHECK(gain - row_of(solution.statistics, "branching").gain < *solution.unrounded_bound);
  CHECK(gain_of(solution, {"heuristic"}) == Approx(*first - *solution.cost));
  std::int64_t moves = 0;
  for (const Activity& row : solution.statistics) {
    CHECK(row.successes <= row.tries);
    moves += row.kind == "move" ? row.tries : 0;
  }
  CHECK(moves == solution.moves);
  for (const char* name : {"steps", "cover", "branching", "repair", "shuffle"}) {
    CAPTURE(name);
    const Activity row = row_of(solution.statistics, name);
    CHECK((row.seconds > 0 && row.successes > 0));
  }
  const std::string text = to_json(instance, solution);
  CHECK(to_json(instance, parse_solution(text, "file", instance).solution) == text);
}

TEST_CASE("The statistics show the opening where building dominates, and the warm chain of a scenario", "[portfolio]") {
  const Instance instance = generate_grid({.nodes = 100, .commodities = 25, .capacity = 1000, .fixed_ratio = 1000});
  Options options = counted(300);
  options.statistics = true;
  const WhatIf study(instance, options);
  CHECK(row_of(study.base().statistics, "ascent").gain > 0);
  options.iterations = 30;
  CHECK(row_of(study.solve(parse_sweep("scale_unit_cost=2").front(), options).statistics, "warm").tries > 0);
}

}  // namespace
}  // namespace ndcl::test

// The local search of a scenario: its regions, its first answer, and how far it reaches.
#include <algorithm>
#include <set>

#include "ndcl/check.hpp"
#include "ndcl/generate.hpp"
#include "ndcl/what_if.hpp"
#include "support/catch.hpp"
#include "support/helpers.hpp"
#include "support/scenario_model.hpp"
#include "what_if/local/neighbourhood.hpp"
#include "what_if/local/region.hpp"
#include "what_if/merger.hpp"

namespace ndcl::test {
namespace {

/// A road network on which routes are long, with every rule at some places.
Instance roads_with_all_rules(Random& random) {
  const Instance plain =
      generate_geometric({.nodes = 150, .commodities = 60, .capacity = 12, .max_demand = 3, .seed = random.bits()});
  std::vector<Node> nodes = plain.nodes();
  std::vector<Arc> arcs = plain.arcs();
  std::vector<Commodity> commodities = plain.commodities();
  for (Node& node : nodes) {
    if (random.chance(0.2)) node = {node.id, node.position, 50.0 * random.below(3), 14, 1.0 * random.below(3), 0.5};
  }
  for (Arc& arc : arcs) {
    arc.time = 1 + 0.1 * random.below(9);
    if (random.chance(0.2)) arc.direction = random.chance(0.5) ? Direction::shared : Direction::duplex;
    if (random.chance(0.2)) arc.sizes = {{{4, arc.fixed_cost / 2, 2}, {12, arc.fixed_cost}}};
    if (random.chance(0.1)) arc.existing_capacity = 2;
  }
  for (Commodity& commodity : commodities) {
    commodity.count = 1 + random.below(3);
    if (random.chance(0.3)) commodity.max_hops = 16;
    if (random.chance(0.3)) commodity.max_time = 22.5;
    if (commodity.has_limit() || random.chance(0.2)) commodity.unserved_cost = 4000;
  }
  return {nodes, arcs, commodities};
}

TEST_CASE("Any design of a region makes a design of the whole, whose cost differs by no more", "[what_if]") {
  Random random(21);
  int tried = 0;
  int partial = 0;
  for (int round = 0; round < 6000; ++round) {
    CAPTURE(round);
    const Instance instance = listable(round % 3 == 0 ? tiny_real_links(random) : tiny_service_rules(random));
    const std::optional<Design> built = some_design(instance, random);
    Paid paid = paid_for(instance, round % 2 == 0 ? built : std::nullopt);
    paid.is_frozen = round % 4 == 0;
    const Variant home(instance, {}, &paid);
    Solution base;
    if (!home.offer(built, base, true)) continue;
    const KeptDesign kept(instance, &paid, home.cost(*base.design).total(), base, {});
    const ScenarioModel problem(instance, paid, random, random.below(2), {.service = 0.5, .counts = 0.2});
    const Edit edit(instance, problem.scenario);
    const Variant whole(instance, problem.scenario, &paid);
    const DraftDesign start(kept, edit);
    std::set<int> chosen = core_of(start);
    for (int node = 0; node < edit.nodes.size(); ++node) {
      if (random.chance(0.6)) chosen.insert(node);
    }
    const Region region(start, {chosen.begin(), chosen.end()}, 0);
    std::erase_if(chosen, [&](int node) { return node >= instance.node_count(); });
    const Edit none(instance, {});
    const Region before({kept, none}, {chosen.begin(), chosen.end()}, 0);
    const Exact outside = kept.cost - before.variant().cost(before.design()).total();
    for_each_design(region.variant().instance(), 20, [&](const Design& any, double /*cost*/) {
      const std::optional<Design> design = region.variant().fit(any);
      if (!design) return;
      DraftDesign draft = start;
      region.hand_back(*design, draft);
      const std::optional<Design> merged = whole.fit(draft.whole());
      REQUIRE(merged);
      REQUIRE((whole.cost(*merged).total() <= outside + region.variant().cost(*design).total()));
      REQUIRE((whole.lost(*merged) == region.variant().lost(*design)));
      ++tried;
      partial += outside > Exact() && !design->routes.empty() ? 1 : 0;
    });
  }
  CHECK(tried > 3000);
  CHECK(partial > 200);
}

TEST_CASE("Under every rule, a scenario ends valid, and no dearer than its first answer", "[what_if]") {
  Random random(22);
  int repaired = 0;
  int improved = 0;
  for (int round = 0; round < 6; ++round) {
    CAPTURE(round);
    const Instance instance = roads_with_all_rules(random);
    const WhatIf study(instance, counted(30), {.as_built = round % 3 == 1, .frozen = round % 3 == 2});
    const Design& design = study.base().design.value();
    for (int question = 0; question < 8; ++question) {
      const Arc& arc = instance.arcs()[random.pick(design.open_arcs).arc];
      const std::string& node = instance.nodes()[arc.head].id;
      const std::string& commodity = random.pick(instance.commodities()).id;
      const std::vector<Change> changes = {
          {ChangeKind::close_arc, arc.id},           {ChangeKind::scale_capacity, arc.id, 0.5},
          {ChangeKind::shift_time, arc.id, 9},       {ChangeKind::set_hub_capacity, node, 1},
          {ChangeKind::set_hub_cost, node, 900},     {ChangeKind::scale_count, commodity, 2},
          {ChangeKind::remove_commodity, commodity}, {ChangeKind::force_open, random.pick(instance.arcs()).id}};
      CAPTURE(question);
      const Scenario scenario{"", {changes[question]}};
      const Outcome outcome = study.answer(scenario, counted(15));
      if (!outcome.solution.first_answer) continue;
      ++repaired;
      REQUIRE(check(instance_of(instance, outcome), outcome.solution.design.value()).valid());
      if (round % 3 == 2) continue;  // Serving more of what was lost may cost more.
      REQUIRE(outcome.solution.cost <= outcome.solution.first_answer->cost);
      improved += outcome.solution.cost < outcome.solution.first_answer->cost ? 1 : 0;
    }
  }
  CHECK(repaired > 35);
  CHECK(improved > 5);
}

TEST_CASE("Without any time, most closures have a design near the base's, and the base's bound", "[what_if]") {
  const Instance instance = generate_geometric({.nodes = 400, .commodities = 400, .capacity = 8});
  const WhatIf study(instance, counted(40));
  std::vector<Scenario> closures = outages(instance, *study.base().design);
  Random(23).shuffle(closures);
  closures.resize(15);
  int repaired = 0;
  for (const Scenario& closure : closures) {
    std::vector<double> reported;
    const Outcome outcome = study.answer(
        closure, {.time_limit = 0, .on_progress = [&](const Progress& point) { reported.push_back(*point.cost); }});
    if (reported.empty()) continue;  // Where all ways round are full, the first region is too small.
    ++repaired;
    CHECK(reported.size() == 1);
    CHECK(outcome.solution.cost <= reported.front());
    CHECK(outcome.solution.iterations == 0);
    CHECK(outcome.solution.lower_bound == study.base().lower_bound);
    CHECK(!outcome.rerouted.empty());
    CHECK(outcome.rerouted.size() <= 30);
    CHECK(outcome.moved.size() == outcome.rerouted.size());
    CHECK(outcome.parts->fixed + outcome.parts->routing == outcome.change);
  }
  CHECK(repaired >= 12);
}

TEST_CASE("A merger takes a group that pays only as a whole, and leaves one that does not pay", "[what_if]") {
  // Two pairs of parallel arcs. The second arc of the first pair is the cheaper, and that of the other the dearer.
  const Instance instance(std::vector<Node>(4), {{0, 1, 10}, {0, 1, 8}, {2, 3, 10}, {2, 3, 12}},
                          {{0, 1}, {0, 1}, {2, 3}, {2, 3}});
  const Variant variant(instance, {}, nullptr);
  const auto over = [](int first, int second) {
    return Design{{}, {{0, 1, {first}}, {1, 1, {first}}, {2, 1, {second}}, {3, 1, {second}}}};
  };
  Merger merger(variant, over(0, 2));
  CHECK(merger.take_gains(instance, over(1, 3)));
  CHECK(merger.design() == over(1, 2));
  CHECK_FALSE(merger.go_back_to(instance, over(0, 2)));
  CHECK(merger.go_back_to(instance, over(0, 2), [](int commodity, auto /*arcs*/) { return commodity > 1; }));
  CHECK(merger.design() == over(0, 2));
}

}  // namespace
}  // namespace ndcl::test

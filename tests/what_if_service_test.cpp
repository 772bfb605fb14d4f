#include "ndcl/what_if.hpp"
#include "support/catch.hpp"
#include "support/helpers.hpp"
#include "what_if/merger.hpp"

namespace ndcl::test {
namespace {

/// From A to C by the hub B, slowly and for 20 + 7 + 2, or directly, fast and for 50. Unserved, it costs 80.
Instance hub_or_direct() {
  return {{{"A"}, {.id = "B", .hub_cost = 7, .handling_cost = 2, .handling_time = 0.1}, {"C"}},
          {{.head = 1, .fixed_cost = 10, .id = "in", .time = 20},
           {.tail = 1, .head = 2, .fixed_cost = 10, .id = "out", .time = 20.1},
           {.head = 2, .fixed_cost = 50, .id = "direct", .time = 30}},
          {{.destination = 2, .id = "milk", .max_time = 40.2, .unserved_cost = 80}}};
}

Instance after_rows(const std::string& rows) {
  const Instance instance = hub_or_direct();
  return changed_instance(instance, parse_scenarios("scenario,change,target,value\n" + rows, "f", instance).at(0));
}

TEST_CASE("A sweep of deadlines closes the hub, and then leaves the demand unserved", "[what_if]") {
  const Instance instance = hub_or_direct();
  WhatIf study(instance, counted(100));
  const Comparison comparison = study.run(parse_sweep("shift_max_time=0,-10.2,-24"), counted(100));
  const std::vector<Outcome>& outcomes = comparison.outcomes;
  CHECK(outcomes[0].effect() == "none");
  CHECK(outcomes[1].scenario.name == "max_time -10.2");
  CHECK(outcomes[1].least_change == 21);
  CHECK(outcomes[1].closed_hubs == std::vector{1});
  CHECK(outcomes[1].newly_unserved.empty());
  CHECK(outcomes[2].least_change == 51);
  CHECK(outcomes[2].newly_unserved == std::vector{0});
  CHECK(outcomes[2].rerouted.empty());
  CHECK(contains(to_json(instance, comparison), R"("closed_hubs": ["B"], "newly_unserved": ["milk"])"));
  CHECK(contains(to_json(instance, comparison), R"("ndcl-what-if", "version": 2)"));
  CHECK(contains(to_csv(instance, comparison), ",,B,milk,,"));
}

TEST_CASE("A commodity that is removed is not newly served, and one that must be served is", "[what_if]") {
  WhatIf study(after_rows("a,set_unserved_cost,milk,5"), counted(100));
  const Comparison comparison = study.run({{"gone", {{ChangeKind::remove_commodity, "milk"}}},
                                           {"ours", {{ChangeKind::set_unserved_cost, "milk", unlimited_capacity}}}},
                                          counted(100));
  CHECK(comparison.outcomes[0].newly_served.empty());
  CHECK(comparison.outcomes[1].newly_served == std::vector{0});
  CHECK(comparison.outcomes[1].opened_hubs == std::vector{1});
  CHECK(comparison.outcomes[1].change == 24);
}

TEST_CASE("As built, an open hub costs its handling alone, also after the state is restored", "[what_if]") {
  const Instance instance = hub_or_direct();
  const std::string state = WhatIf(instance, counted(100), {.as_built = true}).state();
  CHECK(contains(state, R"("ndcl-what-if-state", "version": 4)"));
  CHECK_FALSE(contains(WhatIf(instance, counted(100)).state(), "paid_hubs"));
  WhatIf study = WhatIf::restore(instance, state, "state");
  const Comparison comparison = study.run({{"dear", {{ChangeKind::set_hub_cost, "B", 1000}}},
                                           {"busy", {{ChangeKind::scale_demand, "*", 3}}},
                                           {"shut", {{ChangeKind::close_node, "B"}}}},
                                          counted(100));
  CHECK(comparison.paid_cost == 27);
  CHECK(comparison.paid_hubs == std::vector{1});
  CHECK(comparison.base.hub_cost == 2);
  CHECK(comparison.outcomes[0].effect() == "none");
  CHECK(comparison.outcomes[1].solution.lower_bound == 6);
  CHECK(comparison.outcomes[2].solution.lower_bound == 50);

  std::string forged = state;
  forged.replace(forged.find(R"("paid_hubs": [1])"), 16, R"("paid_hubs": [2])");
  CHECK(contains(error_of([&] { WhatIf::restore(instance, forged, "state"); }), "is not a hub"));
}

TEST_CASE("A borrowed design keeps its unserved copies, and takes routes only for what it lacks", "[what_if]") {
  const Instance base = after_rows("a,set_unserved_cost,milk,5");
  const Variant variant(base, {"", {{.kind = ChangeKind::add_commodity, .from = "A", .to = "B"}}}, nullptr);
  const Design both{{}, {{0, 1, {2}}, {1, 1, {0}}}};
  Solution solution;
  REQUIRE(variant.offer(both, solution, true));
  CHECK(variant.borrow(base, Design{}, solution, false));
  CHECK(solution.design->routes == std::vector{both.routes[1]});
  CHECK(solution.cost == 15);
  Merger merger(variant, both);
  merger.go_back_to(base, {});
  CHECK(merger.design().routes == std::vector{both.routes[1]});
}

TEST_CASE("Shifts are exact and stop at 0, and an unlimited value lifts a rule", "[what_if]") {
  CHECK(after_rows("a,shift_max_time,*,-40.1").commodities()[0].max_time == 0.1);
  CHECK(after_rows("a,shift_handling_time,B,0.2").nodes()[1].handling_time == 0.3);
  CHECK(after_rows("a,shift_time,*,-25").arcs()[0].time == 0);
  CHECK(after_rows("a,scale_max_time,*,1.1").commodities()[0].max_time == 44.22);
  CHECK(after_rows("a,set_max_hops,*,5\na,scale_max_hops,*,0.7").commodities()[0].max_hops == 3);
  CHECK_FALSE(after_rows("a,set_max_hops,*,1\na,set_max_hops,*,unlimited\na,set_max_time,milk,inf").has_limits());
  CHECK_FALSE(after_rows("a,set_unserved_cost,*,unlimited").has_optional_demand());
  CHECK(parse_sweep("shift_time=-0.3:0:0.1").back().name == "time +0");
  CHECK(parse_sweep("shift_max_time=0:-24:-12").back().changes[0].value == -24);
  CHECK(parse_sweep("max_time=5,unlimited").back().changes[0].value == unlimited_capacity);
  for (const char* bad : {"max_time=-1", "shift_time=nan", "shift_time=0:-2", "time=0:1:inf"})
    CHECK_FALSE(error_of([&] { parse_sweep(bad); }).empty());
}

TEST_CASE("A change to the service rules that cannot be meant names its line", "[what_if]") {
  const auto [row, message] =
      GENERATE(table<std::string, std::string>({{"a,shift_max_hops,*,1", "no commodity has any max_hops"},
                                                {"a,scale_max_hops,milk,2", "commodity 'milk' has no max_hops"},
                                                {"a,set_max_hops,*,1.5", "not a whole number of hops"},
                                                {"a,set_max_time,*,-1", "not a number of 0 or more"},
                                                {"a,shift_time,*,unlimited", "a shift needs a finite number"},
                                                {"a,set_hub_cost,in,1", "has no node 'in'"},
                                                {"a,set_hub_cost,B,unlimited", "above the limit"}}));
  const std::string error = error_of([line = row] { after_rows(line); });
  CHECK(error.starts_with("f:2: "));
  CHECK(contains(error, message));
}

TEST_CASE("Additions take their service rules from tables and JSON", "[what_if]") {
  const auto read = [](const std::string& text) { return parse_scenarios(text, "f", hub_or_direct()).at(0).changes; };
  const std::vector<Change> rows = read(
      "scenario,change,target,from,to,fixed_cost,unit_cost,time,hub_cost,hub_capacity,handling_cost,handling_time,"
      "max_hops,max_time,unserved_cost\na,add_node,D,,,,,,1,2,3,4\na,add_arc,,C,D,1,1,5\n"
      "a,add_commodity,,A,D,,,,,,,,6,7,8\n");
  CHECK(to_string(rows.at(0)) == "add_node D, hub_cost 1, hub_capacity 2, handling_cost 3, handling_time 4");
  CHECK(rows.at(1).time == 5);
  CHECK(to_string(rows.at(2)) == "add_commodity from A to D, max_hops 6, max_time 7, unserved_cost 8");
  CHECK(read(R"([{"scenario": "a", "change": "add_node", "target": "D", "hub_cost": 1.5}])").at(0).hub_cost == 1.5);
  // Without service rules, a column of that name may be something else.
  CHECK_FALSE(parse_scenarios("scenario,change,target,time\na,close_arc,1,noon\n", "f", example("cover"))
                  .at(0)
                  .changes.at(0)
                  .time);
}

TEST_CASE("An addition has its service rules in its words, and no other change takes them", "[what_if]") {
  const Change hub{.kind = ChangeKind::add_node,
                   .target = "D",
                   .hub_cost = 1,
                   .hub_capacity = 2,
                   .handling_cost = 3,
                   .handling_time = 4};
  CHECK(to_string(hub) == "add_node D, hub_cost 1, hub_capacity 2, handling_cost 3, handling_time 4");
  const Change close{.kind = ChangeKind::close_arc, .target = "in", .time = 1};
  CHECK(contains(error_of([&] { changed_instance(hub_or_direct(), {"", {close}}); }), "takes no 'time'"));
}

}  // namespace
}  // namespace ndcl::test

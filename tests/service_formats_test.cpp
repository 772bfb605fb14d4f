// The service rules in instance files, solution files and the design's tables.
#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "ndcl/check.hpp"
#include "support/catch.hpp"
#include "support/reading.hpp"

namespace ndcl::test {
namespace {

const std::string timed_arcs = "from,to,fixed_cost,unit_cost,time\nA,B,1,0,2.5\nB,C,1,0,\n";

/// Every service rule of the instance, without the help of a writer.
std::string rules_text(const Instance& instance) {
  std::string text;
  for (const Node& node : instance.nodes())
    text += fmt::format("({} {} {} {})", node.hub_cost, node.hub_capacity, node.handling_cost, node.handling_time);
  for (const Arc& arc : instance.arcs()) text += fmt::format("[{}]", arc.time);
  for (const Commodity& one : instance.commodities())
    text +=
        fmt::format("<{} {} {}>", one.max_hops.value_or(-1), one.max_time.value_or(-1), one.unserved_cost.value_or(-1));
  return text;
}

Instance with_drawn_rules(const Instance& instance, Random& random) {
  std::array amounts = {0.0, 0.1, 1.234, 1200.0, 1.0 / 3, 1e9};
  const auto draw = [&](auto& value) {
    random.shuffle(amounts);
    if (random.chance(0.3)) value = amounts.front();
  };
  std::vector<Node> nodes = instance.nodes();
  std::vector<Arc> arcs = instance.arcs();
  std::vector<Commodity> commodities = instance.commodities();
  for (Node& node : nodes) {
    for (double* value : {&node.hub_cost, &node.hub_capacity, &node.handling_cost, &node.handling_time}) draw(*value);
  }
  for (Arc& arc : arcs) draw(arc.time);
  for (Commodity& commodity : commodities) {
    draw(commodity.max_time);
    draw(commodity.unserved_cost);
    if (random.chance(0.5)) commodity.max_hops = random.chance(0.5) ? 0 : unlimited_units - 1;
  }
  return {nodes, arcs, commodities};
}

/// A to C through the hub, whose id a spreadsheet would take for a formula. One of the three copies of `k` is routed.
struct Served {
  Instance instance{
      {{"A"}, {.id = "=hub", .hub_cost = 7, .hub_capacity = 9, .handling_cost = 0.5, .handling_time = 0.3}, {"C"}},
      {{.tail = 0, .head = 1, .fixed_cost = 1, .id = "a", .time = 0.1},
       {.tail = 1, .head = 2, .fixed_cost = 2, .id = "b", .time = 0.2}},
      {{.destination = 2, .demand = 4, .count = 3, .id = "@k", .max_time = 0.6, .unserved_cost = 10},
       {.destination = 1, .id = "near", .max_hops = 2}}};
  Design design{{{0}, {1}}, {{0, 1, {0, 1}}, {1, 1, {0}}}};
};

TEST_CASE("Every format gives back the service rules", "[formats]") {
  Reading reading;
  Random random(15);
  const ReadOptions strict{.on_warning = [](const std::string& warning) {
    INFO(warning);
    CHECK((contains(warning, "no arc has a 'time'") || contains(warning, "can be built twice")));
  }};
  for (int round = 0; round < 60; ++round) {
    const Instance instance = with_drawn_rules(tiny_real_links(random), random);
    for (const char* name : {"tables", "x.json", "x.graphml"}) {
      CAPTURE(round, name);
      write_instance(reading.path / name, instance);
      const Instance back = read_instance(reading.path / name, strict);
      REQUIRE(rules_text(back) == rules_text(instance));
      REQUIRE(reading.content(back) == reading.content(instance));
    }
  }
}

TEST_CASE("Any one service rule makes version 2, and is refused by a .dow file", "[formats]") {
  const Reading reading;
  const auto require_kept = [&](const std::string& row, const std::string& field, const Node& node, const Arc& arc,
                                const Commodity& commodity) {
    const Instance instance({node}, {arc}, {commodity});
    CHECK(contains(reading.content(instance), "\"version\": 2,"));
    CHECK(error_of([&] { write_instance(reading.path / "x.dow", instance, true); }) ==
          std::string(row).append(" 1: a .dow file cannot hold ").append(field));
  };
  require_kept("node", "hub_cost", {.hub_cost = 1}, {}, {});
  require_kept("node", "hub_capacity", {.hub_capacity = 0}, {}, {});
  require_kept("node", "handling_cost", {.handling_cost = 1}, {}, {});
  require_kept("node", "handling_time", {.handling_time = 1}, {}, {});
  require_kept("arc", "time", {}, {.time = 1}, {});
  require_kept("commodity", "max_hops", {}, {}, {.max_hops = 0});
  require_kept("commodity", "max_time", {}, {}, {.max_time = 0});
  require_kept("commodity", "unserved_cost", {}, {}, {.unserved_cost = 0});
}

TEST_CASE("An empty cell, a short row or 'unlimited' sets no limit, and 0 sets one", "[formats]") {
  Reading reading;
  const Instance instance =
      reading.tables(timed_arcs,
                     "origin;destination;Max hops;max_time (h);Unserved "
                     "cost\nA;C;2,0;1.200,5;0\nA;C;Unlimited;inf;unlimited\nA;C;;0;\nA;C\n",
                     {.nodes = reading.holding("id,hub_capacity,handling_time\nA,unlimited,\nB,0,4\nC\n", "n.csv")});
  CHECK(rules_text(instance) == "(0 inf 0 0)(0 0 0 4)(0 inf 0 0)[2.5][0]<2 1200.5 0><-1 -1 -1><-1 0 -1><-1 -1 -1>");
  CHECK(reading.warnings == reading.path.string() + "/a.csv:3: an empty time is read as 0, here and below\n");
}

TEST_CASE("One bad value among service rules is refused with its line and cause", "[formats]") {
  Reading reading;
  const auto with_row = [&](const std::string& cells) {
    return reading.refusal(timed_arcs,
                           "origin,destination,max_hops,max_time,unserved_cost\nA,C," + cells + "\nA,C,2,9.5,9\n");
  };
  CHECK(
      contains(with_row("2,4B,9"), "k.csv:2: the max_time '4B' is not a number from 0 to 1e15, 'unlimited' or empty"));
  CHECK(contains(with_row("2,2e15,9"), "k.csv:2: the max_time '2e15'"));
  CHECK(contains(with_row("2.5,4,9"), "k.csv:2: the max_hops '2.5' is not a whole number"));
  CHECK(contains(with_row("2,4,-1"), "k.csv:2: the unserved_cost '-1'"));
  CHECK(contains(with_row("2,\"4,5\",9"), "k.csv:3: '9.5' does not go with the decimal comma"));
  const std::string deadline = "origin,destination,max_time\nA,C,9\n";
  CHECK(contains(reading.refusal(timed_arcs + "A,C,1,0,inf\n", deadline), "a.csv:4: the time 'inf' is not a number"));
  const ReadOptions options{.nodes = reading.holding("id,hub_cost\nA,1\nB,dear\n", "n.csv")};
  CHECK(
      contains(error_of([&] { (void)reading.tables(timed_arcs, deadline, options); }), "n.csv:3: the hub_cost 'dear'"));
}

TEST_CASE("A column that only shares a service rule's name is ignored with a warning", "[formats]") {
  Reading reading;
  const std::string free = "origin,destination\nA,B\n";
  const auto with_times = [&](const std::string& first, const std::string& second, const std::string& commodities) {
    const Instance instance = reading.tables(
        fmt::format("time;from;to;fixed_cost;unit_cost\n{};A;B;1;0\n{};A;B;1,5;0\n", first, second), commodities);
    CHECK((instance.arcs()[0].time == 0 && instance.arcs()[1].time == 0 && instance.arcs()[1].fixed_cost == 1.5));
    return contains(reading.warnings, "so 'time' is ignored on all arcs");
  };
  CHECK(with_times("dawn", "noon", free));
  CHECK(with_times("8.30", "9.15", free));
  CHECK(contains(error_of([&] { with_times("8", "noon", free); }), "a.csv:3: the time 'noon' is not"));
  CHECK(with_times(std::string(limits::text_bytes + 1, 'x'), "", free));
  CHECK(!contains(reading.warnings, "max_time"));
  CHECK(with_times("dawn", "noon", "origin,destination,max_time\nA,B,9\n"));
  CHECK(contains(reading.warnings, "k.csv:2: no arc has a 'time', so 'max_time' limits nothing"));

  CHECK(!reading.tables(timed_arcs, "origin,destination,max_time\nA,C,Friday\n").has_limits());
  CHECK(contains(reading.warnings, "k.csv:2: the max_time 'Friday'"));
  CHECK(contains(reading.warnings, "so 'max_time' is ignored on all commodities"));
  CHECK(!reading.tables(timed_arcs, "origin,destination,max_time (h),max_time (min)\nA,C,1,60\n").has_limits());
  CHECK(contains(reading.warnings, "ignored columns: 'max_time (h)', 'max_time (min)'"));
}

TEST_CASE("The version of a JSON instance decides about a service rule that does not fit", "[formats]") {
  Reading reading;
  const auto read = [&](int version, const char* hops, const ReadOptions& options = {}) {
    return reading.file("x.json",
                        fmt::format(R"({{"format": "ndcl-instance", "arcs": [], "nodes": ["A"], "commodities": [
        {{"origin": "A", "destination": "A", "max_hops": 3, "max_time": null}},
        {{"origin": "A", "destination": "A", "max_hops": {}}}], "version": {}}})",
                                    hops, version),
                        options);
  };
  CHECK(contains(rules_text(read(2, "\"unlimited\"")), "<3 -1 -1><-1 -1 -1>"));
  CHECK(reading.warnings.empty());
  CHECK(read(1, "4").commodities()[1].max_hops == 4);
  CHECK(contains(reading.warnings, "x.json:2: 'max_hops' is read, although it belongs to \"version\": 2"));
  for (const char* misfit : {"\"few\"", "true", "[1, 2]", "{\"rail\": 1}"}) {
    CAPTURE(misfit);
    CHECK(contains(error_of([&] { (void)read(2, misfit); }), "x.json:3: the max_hops"));
    CHECK(!read(1, misfit).has_limits());
    CHECK(contains(reading.warnings, "so 'max_hops' is ignored on all commodities"));
  }
  const ReadOptions typo{.commodities = reading.holding("origin,destination,max_time\nA,A,48\nA,A,4B\n", "k.csv")};
  CHECK(contains(error_of([&] { (void)read(1, "4", typo); }), "k.csv:3: the max_time '4B'"));
}

TEST_CASE("A solution file names hubs and unserved copies, where the instance can have them", "[io]") {
  const auto [instance, design] = Served();
  const Solution solution{.design = design, .cost = 32, .hub_cost = 9, .unserved_cost = 20};
  const std::string text = to_json(instance, solution);
  CHECK(contains(text, "\"version\": 2,"));
  CHECK(contains(text, R"({"node": "=hub", "load": 4, "cost": 9})"));
  CHECK(contains(text, R"({"commodity": "@k", "count": 2, "cost": 20})"));
  const Solution back = parse_solution(text, "x", instance).solution;
  CHECK((back.design == design && back.hub_cost == 9 && back.unserved_cost == 20 && check(instance, back).valid()));

  const Instance only_limits(std::vector<Node>(3), instance.arcs(), {{.destination = 2, .max_hops = 2}});
  const std::string plain = to_json(only_limits, {.design = Design{design.open_arcs, {design.routes[0]}}});
  CHECK((contains(plain, "\"version\": 1,") && !contains(plain, "hub") && !contains(plain, "unserved")));
}

TEST_CASE("Overloaded hubs keep their place among the arcs in a solution file", "[io]") {
  const Instance instance = Served().instance;
  const std::string text = to_json(instance, {.overloads = {{1, 5}, {-1, 3, 1}, {0, 2}}});
  CHECK((contains(text, "\"version\": 2,") && contains(text, R"({"node": "=hub", "excess": 3})")));
  const std::vector<Overload> back = parse_solution(text, "x", instance).solution.overloads;
  REQUIRE(back.size() == 3);
  CHECK((back[0].arc == 1 && back[1].arc == -1 && back[1].node == 1 && back[2].arc == 0 && back[2].node == -1));
  CHECK(contains(to_json(instance, {.overloads = {{1, 5}}}), "\"version\": 1,"));
}

TEST_CASE("A design's tables show limits, hubs and unserved copies", "[formats]") {
  const Folder folder;
  const auto table = [&](const char* name) { return read_source(folder.path / name).text; };
  const auto [instance, design] = Served();
  write_design_tables(folder.path, instance, design);
  CHECK(table("routes.csv") ==
        "commodity,route,count,step,arc,from,to,hops,max_hops,time,max_time,amount,origin,destination\n"
        "'@k,1,1,1,a,A,'=hub,2,,0.6,0.6,4,A,C\n'@k,1,1,2,b,'=hub,C,2,,0.6,0.6,4,A,C\n"
        "near,1,1,1,a,A,'=hub,1,2,0.1,,1,A,'=hub\n");
  CHECK(table("open_hubs.csv") == "node,load,hub_capacity,hub_cost,handling_cost\n'=hub,4,9,7,2\n");
  CHECK(table("unserved.csv") == "commodity,origin,destination,demand,count,unserved_cost\n'@k,A,C,4,2,20\n");

  // The next design empties the tables that no longer apply, but not another file of such a name.
  (void)folder.holding("my own notes", "unserved.csv");
  (void)folder.holding("my own notes", "summary.csv");
  write_design_tables(folder.path, {std::vector<Node>(1), {}, {}}, {});
  CHECK(table("routes.csv") == "commodity,route,count,step,arc,from,to,amount,origin,destination\n");
  CHECK(table("summary.csv") == "my own notes");
  CHECK(table("next_stops.csv") == "node,destination,next_stop,arc,amount,share\n");
  CHECK(table("open_hubs.csv") == "node,load,hub_capacity,hub_cost,handling_cost\n");
  CHECK(table("unserved.csv") == "my own notes");
}

}  // namespace
}  // namespace ndcl::test

// Routing trees and the limits of the layout in instance files and scenarios.
#include "ndcl/what_if.hpp"
#include "support/catch.hpp"
#include "support/reading.hpp"
#include "support/rules.hpp"

namespace ndcl::test {
namespace {

const std::string star_arcs = "id,from,to,fixed_cost,unit_cost\nab,A,B,1,0\nbc,B,C,1,0\nac,A,C,5,0\n";
const std::string star_commodities = "id,origin,destination\nk,A,C\nl,B,C\n";

TEST_CASE("Every format gives back the trees and the limits", "[formats]") {
  const Reading reading;
  Random random(16);
  for (int round = 0; round < 60; ++round) {
    const Instance instance = tiny_rules(random);
    for (const char* name : {"tables", "x.json", "x.graphml", "x.xlsx"}) {
      CAPTURE(round, name);
      write_instance(reading.path / name, instance);
      const Instance back = read_instance(reading.path / name);
      REQUIRE(back.layout() == instance.layout());
      REQUIRE(std::ranges::equal(back.nodes(), instance.nodes(), {}, &Node::max_arcs, &Node::max_arcs));
      REQUIRE(std::ranges::equal(back.commodities(), instance.commodities(), {}, &Commodity::routing_tree,
                                 &Commodity::routing_tree));
      REQUIRE(reading.content(back) == reading.content(instance));
    }
  }
}

TEST_CASE("Any one tree or limit makes version 3, changes the fingerprint, and is refused by a .dow file",
          "[formats]") {
  const Reading reading;
  const Node placed{.position = Position{}};
  const auto require_kept = [&](const std::string& field, const Node& node, const Commodity& item,
                                const Layout& layout) {
    const Instance instance({node}, {{}}, {item}, {}, {}, layout);
    CHECK(contains(reading.content(instance), "\"version\": 3,"));
    CHECK(fingerprint(instance) != fingerprint(without_rules(instance)));
    CHECK(contains(error_of([&] { write_instance(reading.path / "x.dow", instance, true); }), field));
  };
  require_kept("max_arcs", {.max_arcs = 0}, {}, {});
  require_kept("routing_tree", {}, {.routing_tree = "oak"}, {});
  require_kept("groups", {}, {}, {.groups = {{0, {0}}}});
  require_kept("no_crossings", placed, {}, {.no_crossings = true});
}

TEST_CASE("Options name the trees, count the hubs, and read groups with a row for each member", "[formats]") {
  Reading reading;
  const Instance instance =
      reading.tables(star_arcs, star_commodities,
                     {.nodes = reading.holding("id,hub_cost,max_arcs\nA,,unlimited\nB,3,2\nC\n", "n.csv"),
                      .trees = TreeEnd::origin,
                      .groups = reading.holding("group,max_open,arc,hub\n=one,1,ac,\n=one,,ab,\nnone,0,,A\n", "g.csv"),
                      .max_hubs = 1});
  CHECK(instance.commodities()[1].routing_tree == "B");
  CHECK((!instance.nodes()[0].max_arcs && instance.nodes()[1].max_arcs == 2));
  CHECK(instance.layout().groups ==
        std::vector<Group>{{1, {0, 2}, {}, "=one"}, {0, {}, {0}, "none"}, {1, {}, {0, 1}, "max-hubs"}});
}

TEST_CASE("A rule that cannot be meant is refused with its file, line and cause", "[formats]") {
  Reading reading;
  const auto refusal = [&](const ReadOptions& options) {
    return error_of([&] { (void)reading.tables(star_arcs, star_commodities, options); });
  };
  const auto with_groups = [&](const std::string& rows) {
    return refusal({.groups = reading.holding("group,max_open,arc,hub\n" + rows, "g.csv")});
  };
  CHECK(contains(reading.refusal(star_arcs, "id,origin,destination,routing_tree\nk,A,C,oak\nl,B,C,oak\nm,A,B,oak\n"),
                 "k.csv:4: commodity m: the commodities of the routing_tree 'oak' must share"));
  CHECK(contains(with_groups("g,1,ab,\ng,1,abb,\n"), "g.csv:3: group g: the network has no arc 'abb'"));
  CHECK(contains(with_groups("g,1,,Z\n"), "g.csv:2: group g: the network has no node 'Z'"));
  CHECK(contains(with_groups("g,1,ab,\ng,2,bc,\n"), "g.csv:3: the max_open '2' differs from the 1"));
  CHECK(with_groups("g,1,ab,\ng,1,bc,\nG,1,ac,\n").empty());
  CHECK(contains(reading.warnings, "g.csv:4: group 'G' has only one member"));
  CHECK(contains(with_groups("g,,ab,\n"), "g.csv:2: group g has no 'max_open'"));
  CHECK(contains(refusal({.nodes = reading.holding("id,x,y\nA,0,0\nB,,\nC,1,1\n", "n.csv"), .no_crossings = true}),
                 "n.csv:3: node B: it has no x and y"));
  CHECK(contains(refusal({.max_hubs = 2}), "has no hubs for --max-hubs to count"));
  const std::string json = R"({"format": "ndcl-instance", "version": 3, "commodities": [],
      "arcs": [{"from": "A", "to": "B", "fixed_cost": 1, "unit_cost": 0}],
      "groups": [{"max_open": 1, "arcs": ["1",
      "2"]}]})";
  CHECK(
      contains(error_of([&] { (void)reading.file("x.json", json); }), "x.json:4: group 1: the network has no arc '2'"));
}

TEST_CASE("A sweep shows what each further hub saves, and what a scenario adds joins the rules", "[what_if]") {
  Reading reading;
  const Instance instance = reading.tables(
      star_arcs, "id,origin,destination\nk,A,C\n",
      {.nodes = reading.holding("id,hub_cost\nA\nB,1\nC\n", "n.csv"), .trees = TreeEnd::destination, .max_hubs = 0});
  WhatIf study(instance, counted(200));
  const Comparison comparison = study.run(parse_sweep("max_open=0,1"), counted(200));
  CHECK((comparison.outcomes[0].effect() == "none" && comparison.outcomes[1].change == -2));

  const Instance grown = changed_instance(instance, {"",
                                                     {{.kind = ChangeKind::add_node, .target = "D", .hub_cost = 1},
                                                      {.kind = ChangeKind::add_commodity, .from = "D", .to = "C"}}});
  CHECK(grown.commodities().back().routing_tree == "C");
  CHECK(grown.layout().groups.at(0).hubs == std::vector{1, 3});
}

}  // namespace
}  // namespace ndcl::test

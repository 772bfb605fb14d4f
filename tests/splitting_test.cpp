#include <limits>

#include "ndcl/check.hpp"
#include "ndcl/export.hpp"
#include "ndcl/io.hpp"
#include "ndcl/split.hpp"
#include "ndcl/usage.hpp"
#include "ndcl/what_if.hpp"
#include "support/catch.hpp"
#include "support/helpers.hpp"
#include "what_if/spread.hpp"

namespace ndcl::test {
namespace {

/// A cheap and a dear arc from A to B. Each costs 10 to build.
Instance two_roads(std::vector<Commodity> commodities, double capacity = 20) {
  return {{{"A"}, {"B"}}, {{0, 1, 10, 1, capacity}, {0, 1, 10, 2, capacity}}, std::move(commodities)};
}

Commodity split_after(const std::string& rows, int commodity = 0) {
  const Instance instance = split(two_roads({{.destination = 1, .demand = 30, .count = 2, .unserved_cost = 90}}), 5);
  const std::string table = "scenario,change,target,value,origin,destination,demand,unserved_cost\n" + rows;
  return changed_instance(instance, parse_scenarios(table, "f", instance).at(0)).commodities().at(commodity);
}

TEST_CASE("A split keeps each commodity's total demand, its price and its limits", "[split]") {
  const Instance pieces =
      split(two_roads({{.destination = 1, .demand = 0.3, .count = 2, .max_hops = 1, .unserved_cost = 0.6},
                       {.destination = 1, .demand = 0, .count = 7}}),
            0.1);
  const Commodity& first = pieces.commodities()[0];
  CHECK(first.demand == 0.1);
  CHECK(first.count == 6);
  CHECK(first.unserved_cost == 0.2);
  CHECK(first.max_hops == 1);
  CHECK(pieces.commodities()[1].demand == 0);
  CHECK(pieces.commodities()[1].count == 7);
  CHECK(amount_of(pieces, {0, 3, {0}}) == 0.3);
  CHECK(split(pieces, 0.05).splitting()->loads == std::vector<std::int64_t>{2, 7});
}

TEST_CASE("A unit that does not fit is refused, with one that does", "[split]") {
  const Instance instance = two_roads({{0, 1, 3}, {0, 1, 4.5}});
  CHECK(contains(error_of([&] { split(instance, 1); }), "4.5 is no multiple of 1; --split 1.5 would do"));
  CHECK(contains(error_of([&] { split(instance, 1e-300); }), "limit of 1000000000000; --split 1.5 would do"));
  CHECK(contains(error_of([] { split(two_roads({{0, 1, 1}, {0, 1, 10.0 / 3}}), 1); }), "so round them"));
  for (const double unit : {0.0, -1.0, unlimited_capacity, std::numeric_limits<double>::quiet_NaN()})
    CHECK(contains(error_of([&] { split(instance, unit); }), "must be above 0"));
}

TEST_CASE("Every design of whole demands is one of their copies, at the same cost", "[split]") {
  Random random(21);
  int seen = 0;
  for (int round = 0; round < 200; ++round) {
    CAPTURE(round);
    const Instance whole = tiny_service_rules(random);
    const Instance pieces = split(whole, 0.1);
    for_each_design(whole, 30, [&](Design design, double cost) {
      const std::vector<ArcUsage> usage = usage_of(whole, design);
      for (std::size_t at = 0; at < usage.size(); ++at) design.open_arcs[at].load = usage[at].load;
      const Design cut = in_split_copies(pieces, design);
      const CheckReport report = check(pieces, cut);
      REQUIRE(report.violations == std::vector<std::string>{});
      REQUIRE(report.cost() == Approx(cost).margin(1e-9));
      REQUIRE(in_split_copies(pieces, cut) == cut);
      ++seen;
    });
  }
  CHECK(seen > 300);
}

TEST_CASE("The most copies that an instance may have are checked, solved, certified and exported", "[split]") {
  const Instance instance = two_roads({{0, 1, 1, limits::copies}}, 6e11);
  const Design best{{{0, 1}, {1, 1}}, {{0, 600'000'000'000, {0}}, {0, 400'000'000'000, {1}}}};
  CHECK(solution_of(instance, best).cost == 1'400'000'000'020);
  Design overloaded = best;
  ++overloaded.routes[0].count;
  --overloaded.routes[1].count;
  CHECK(check(instance, overloaded).violations.size() == 1);

  Options options = counted(200);
  options.certificate = true;
  const Solution solution = solve(instance, options);
  CHECK(solution.cost == 1'400'000'000'020);
  CHECK(solution.design.value().routes.size() == 2);
  const CheckReport report = check(instance, solution);
  CHECK(report.violations == std::vector<std::string>{});
  CHECK(report.certified_bound > 1.399e12);
  for (const Formulation formulation : {Formulation::weak, Formulation::strong, Formulation::tight}) {
    const ModelSummary model = MipModel(instance, solution, {.formulation = formulation}).summary();
    CHECK(model.variables == 4);
    CHECK(model.start_cost == solution.cost);
  }
  CHECK(contains(error_of([] { two_roads({{0, 1, 1, limits::copies}, {0, 1}}); }), "limit of 1000000000000"));
}

TEST_CASE("An export refuses a flow for each of very many copies, also when it is reduced", "[split]") {
  const Instance instance({{"A"}, {"B"}}, {{.head = 1, .time = 1}, {.head = 1, .time = 2}},
                          {{.destination = 1, .count = limits::copies, .max_time = 1.5}});
  for (const ExportOptions& options : {ExportOptions{}, ExportOptions{.reduce = true}, ExportOptions{.core = 2}}) {
    CHECK(contains(error_of([&] { validate(instance, options); }), "fewer and larger copies"));
    CHECK(contains(error_of([&] { MipModel(instance, {}, options); }), "too large"));
  }
  const ExportOptions unlimited{.max_nonzeros = std::numeric_limits<int>::max()};
  CHECK(contains(error_of([&] { MipModel(instance, {}, unlimited); }), "too large"));
}

TEST_CASE("A count is scaled exactly, to the nearest whole number, and within the limit", "[split]") {
  const auto count_after = [](std::int64_t count, ChangeKind kind, double value) {
    return changed_instance(two_roads({{0, 1, 1, count}}), {"", {{kind, "*", value}}}).commodities()[0].count;
  };
  CHECK(count_after(50, ChangeKind::scale_count, 1.15) == 58);  // 57.49999999999999 in floating point.
  CHECK(count_after(2, ChangeKind::scale_count, 1.2) == 2);
  CHECK(count_after(1, ChangeKind::set_count, 1e12) == limits::copies);
  CHECK(contains(error_of([&] { count_after(1, ChangeKind::set_count, 1.5); }), "not a whole number of copies"));
  for (const ChangeKind kind : {ChangeKind::set_count, ChangeKind::scale_count}) {
    for (const double value : {2e12, 1e300, unlimited_capacity, -1.0})
      CHECK_FALSE(error_of([&] { count_after(1, kind, value); }).empty());
  }
  CHECK(parse_sweep("count=1:3").back().name == "count = 3");
  CHECK(parse_sweep("scale_count=1.5").back().changes[0].kind == ChangeKind::scale_count);
}

TEST_CASE("The scenarios of a split instance keep its unit", "[split]") {
  CHECK(split_after("a,scale_demand,*,1.5").count == 18);
  CHECK(split_after("a,scale_demand,*,1.5").demand == 5);
  CHECK(split_after("a,set_count,*,3").count == 3);
  CHECK(split_after("a,set_demand,*,10").count == 4);
  CHECK(split_after("a,set_demand,*,10").unserved_cost == 15);
  CHECK(split_after("a,set_demand,*,0\na,set_demand,*,10").count == 4);
  CHECK(split_after("a,remove_commodity,*\na,set_demand,*,10").count == 0);
  CHECK(split_after("a,set_unserved_cost,*,60").unserved_cost == 10);
  CHECK_FALSE(split_after("a,set_unserved_cost,*,unlimited").unserved_cost);
  CHECK(split_after("a,add_commodity,,,A,B,20,8", 1).count == 4);
  CHECK(split_after("a,add_commodity,,,A,B,20,8", 1).unserved_cost == 2);
  for (const char* row : {"a,set_demand,*,7", "a,add_commodity,,,A,B,7"})
    CHECK(error_of([&] { split_after(row); }).starts_with("f:2: scenario 'a': the demand 7 is no multiple of 5"));
}

TEST_CASE("Routes keep their shares of a changed count, without overflow", "[split]") {
  const Instance many = two_roads({{0, 1, 1, limits::copies}});
  const Instance fewer = two_roads({{0, 1, 1, limits::copies / 2 + 1}});
  const Design design{{}, {{0, 1, {0}}, {0, limits::copies - 1, {1}}}};
  CHECK(with_counts_of(fewer, many, design).routes == std::vector<Route>{{0, limits::copies / 2 + 1, {1}}});
  CHECK(with_counts_of(many, two_roads({{0, 1, 1, 4}}), {{}, {{0, 1, {0}}, {0, 3, {1}}}}).routes ==
        std::vector<Route>{{0, limits::copies / 4, {0}}, {0, 3 * limits::copies / 4, {1}}});
}

TEST_CASE("Growth by more copies is proved dearer, and serves nothing newly", "[split]") {
  WhatIf study(split(two_roads({{0, 1, 20}}), 1), counted(100));
  const Comparison comparison = study.run(parse_sweep("scale_count=0.5,1,1.5,3"), counted(1000));
  const std::vector<Outcome>& outcomes = comparison.outcomes;
  CHECK(outcomes[0].most_change == -10);
  CHECK(outcomes[1].effect() == "none");
  CHECK(outcomes[2].least_change == 30);
  CHECK(outcomes[3].effect() == "infeasible");
  for (const Outcome& outcome : outcomes) {
    CHECK(outcome.newly_served.empty());
    CHECK(outcome.newly_unserved.empty());
    CHECK(outcome.rerouted.empty());
  }
}

}  // namespace
}  // namespace ndcl::test

#include <algorithm>
#include <array>
#include <cmath>

#include "io/solver_file.hpp"
#include "mip/program.hpp"
#include "mip/rows/deadline_rows.hpp"
#include "ndcl/check.hpp"
#include "support/catch.hpp"
#include "support/helpers.hpp"

// The service rules in exported models, and on the way back.
namespace ndcl::test {
namespace {

/// Two stages, each with a cheap arc that takes 2 and a dear one that takes 1. No route may take both cheap ones.
Instance two_stages(std::int64_t copies) {
  std::vector<Arc> arcs;
  for (int stage = 0; stage < 2; ++stage) {
    arcs.push_back({.tail = stage, .head = stage + 1, .unit_cost = 1, .time = 2});
    arcs.push_back({.tail = stage, .head = stage + 1, .unit_cost = 5, .time = 1});
  }
  return {std::vector<Node>(3), arcs, {{.origin = 0, .destination = 2, .count = copies, .max_time = 3}}};
}

TEST_CASE("Small whole rows admit just the routes that meet a deadline of many digits", "[mip]") {
  Random random(21);
  int carried = 0;
  for (int round = 0; round < 2000; ++round) {
    CAPTURE(round);
    WholeRow times;
    std::vector<std::int64_t> point;
    const int digits = 1 + random.below(26);
    for (int flow = 0; flow < 5; ++flow) {
      Wide time = 0;
      for (int left = random.chance(0.8) ? digits : random.below(digits); left > 0; --left)
        time = 10 * time + (random.chance(0.3) ? 9 : random.below(10));
      times.terms.push_back({flow, time});
      times.right_side += time * point.emplace_back(random.below(2));
    }
    const bool is_late = times.right_side > 0 && random.chance(0.5);
    times.right_side -= is_late ? 1 : 0;
    const DeadlineRows rows(times);
    carried += rows.carry_count() > 0 ? 1 : 0;

    // A larger carry than a row needs can only harm the next, so the least decides.
    std::vector<std::int64_t> start = point;
    start.resize(5 + rows.carry_count());
    rows.set_carries(0, 5, start);
    point.resize(start.size());
    bool holds = true;
    rows.visit({'d', 0, 0}, 0, 5, [&](const Constraint& row) {
      double excess = -row.right_side;
      for (const Term& term : row.terms) {
        REQUIRE((std::abs(term.coefficient) <= 1e5 && term.coefficient == std::round(term.coefficient)));
        excess += term.coefficient * static_cast<double>(point.at(term.column));
      }
      const Term& last = row.terms.back();
      while (last.coefficient < 0 && excess > 0) {
        ++point[last.column];
        excess += last.coefficient;
      }
      holds = holds && excess <= 0;
    });
    REQUIRE(holds == !is_late);
    REQUIRE(point == start);
  }
  CHECK(carried > 1000);
}

TEST_CASE("The copies' own flows decide their routes, and lose their cycles", "[mip]") {
  const Instance instance = two_stages(3);
  const auto read = [&](const std::string& text) { return parse_solver_file(text, "f", instance); };
  const std::string sums = "z_1 1\nz_2 1\nz_3 1\nz_4 1\nx_1_1 2\nx_1_2 1\nx_1_3 1\nx_1_4 2\n";
  CHECK_FALSE(check(instance, *read(sums).solution.design).valid());
  const Design design =
      *read(sums + "x_1_1_1 1\nx_1_4_1 1\nx_1_2_2 1\nx_1_3_2 1\nx_1_1_3 1\nx_1_4_3 1\nw_1_1_1 1").solution.design;
  CHECK(design.routes == std::vector<Route>{{0, 2, {0, 3}}, {0, 1, {1, 2}}});
  CHECK(check(instance, design).valid());
  CHECK(contains(error_of([&] { read("x_1_1_4 1"); }), "whose commodity 1 has no copy number 4"));

  const Instance loop(std::vector<Node>(3), {{0, 1}, {.tail = 1, .head = 2, .direction = Direction::shared}},
                      {{.origin = 0, .destination = 1, .count = 2, .max_hops = 1}});
  const SolutionFile cyclic = parse_solver_file("x_1_1_1 1\nx_1_2_1 1\nb_1_2_1 1\nx_1_1_2 1", "f", loop);
  CHECK(cyclic.solution.design->routes == std::vector<Route>{{0, 2, {0}}});
  CHECK(cyclic.cancelled_cycles == 1);

  const Instance plain(std::vector<Node>(2), {{0, 1}}, {{0, 1}});
  CHECK(parse_solver_file("z_1 1\nx_1_1 1\nx_1_1_7 0.5\n", "f", plain).solution.design ==
        Design{{{0, 1, 1}}, {{0, 1, {0}}}});
}

TEST_CASE("Hubs and unserved copies come back in the user's own terms", "[mip]") {
  const Instance instance({{}, {.hub_cost = 7}, {}}, {{0, 1, 1}, {1, 2, 1}},
                          {{.origin = 0, .destination = 2, .count = 3, .unserved_cost = 100}});
  const auto read = [&](const std::string& text) { return parse_solver_file(text, "f", instance); };
  // Arc 3 is the hub, arc 4 the access, and arc 5 the bypass.
  const Design design =
      *read("z_1 1\nz_2 1\nz_3 1\nz_4 1\nz_5 2\nx_1_1 1\nx_1_2 1\nx_1_3 1\nx_1_4 1\nx_1_5 2").solution.design;
  CHECK(design == Design{{{0, 1, 1}, {1, 1, 1}}, {{0, 1, {0, 1}}}});
  CHECK(check(instance, design).cost() == 209);
  for (const char* text : {"z_6 1", "x_2_1 1"})
    CHECK(contains(error_of([&] { read(text); }), "which has 2 arcs and 1"));

  const ModelSummary summary = MipModel(instance, {.design = design}).summary();
  CHECK((summary.start_cost == 209 && summary.pairs == 2 && summary.variables == 10));
  const Instance no_arcs(std::vector<Node>(2), {}, {{.origin = 0, .destination = 1, .unserved_cost = 4}});
  CHECK(MipModel(no_arcs, {.design = Design()}).summary().start_cost == 4);
}

TEST_CASE("A leak at a hub is named by its node, and none on an arc that the user has not stated", "[mip]") {
  const auto warnings = [](const Node& hub) {
    const Instance instance(
        {{}, hub, {}},
        {{.tail = 0, .head = 1, .direction = Direction::shared, .existing_capacity = 1e7},
         {.tail = 1, .head = 2, .existing_capacity = 1e7}},
        {{0, 2, 1}, {.origin = 0, .destination = 2, .demand = 1e6, .count = 2, .unserved_cost = 5}});
    return MipModel(instance, {}, {Formulation::weak}).warnings();
  };
  CHECK(warnings({.handling_cost = 1}).empty());
  const std::vector<std::string> both = warnings({.id = "depot", .hub_cost = 1, .hub_capacity = 2e6});
  REQUIRE(both.size() == 2);
  CHECK((both[0].starts_with("at node depot, ") && contains(both[0], "without the hub cost")));
  CHECK((both[1].starts_with("at node depot, ") && contains(both[1], "overload the hub")));
}

TEST_CASE("The size of a model counts what the limits prune, and the flows of each copy", "[mip]") {
  std::vector<Arc> arcs(100);
  std::vector<Commodity> commodities(100);
  for (int pair = 0; pair < 100; ++pair) {
    arcs[pair] = {pair / 10, pair % 10};
    commodities[pair] = {.origin = pair / 10, .destination = pair % 10, .max_hops = 1};
  }
  const Instance direct(std::vector<Node>(10), arcs, commodities);
  CHECK(MipModel(direct, {}, {.max_nonzeros = 4 * 90}).summary().pairs == 90);

  const Instance copied = two_stages(50);
  for (const Formulation formulation : {Formulation::weak, Formulation::strong}) {
    const std::int64_t nonzeros = MipModel(copied, {}, {formulation}).summary().nonzeros;
    const auto refusal = [&](std::int64_t most) {
      return error_of([&] { validate(copied, {.formulation = formulation, .max_nonzeros = most}); });
    };
    CHECK(refusal(nonzeros).empty());
    CHECK(contains(refusal(nonzeros - 5), "204 flow variables"));
    CHECK(contains(refusal(nonzeros - 5), "flows of its own"));
  }
}

/// The arcs that have a flow variable.
std::vector<int> arcs_in(const Program& program) {
  std::vector<int> arcs;
  for (int index = 0; index < program.column_count(); ++index) {
    if (const Name name = program.column(index).name; name.letter == 'x') arcs.push_back(name.second);
  }
  return arcs;
}

Certificate no_prices(const Instance& instance) {
  return {fingerprint(instance), 0, std::vector<double>(instance.arcs().size())};
}

TEST_CASE("A core without a start keeps a path within the limits", "[mip]") {
  const Instance instance = two_stages(1);
  const std::vector<int> arcs =
      arcs_in(Program(instance, {.certificate = no_prices(instance)}, {.core = 1, .threads = 1}));
  CHECK((arcs == std::vector{0, 1, 2} || arcs == std::vector{0, 2, 3} || arcs == std::vector{0, 1, 2, 3}));
}

TEST_CASE("The reduction measures from the shortest route within the limits", "[mip]") {
  std::vector<Arc> arcs = two_stages(1).arcs();
  arcs.push_back({.tail = 0, .head = 2, .unit_cost = 5, .id = "kept"});
  arcs.push_back({.tail = 0, .head = 2, .fixed_cost = 2, .unit_cost = 4, .id = "dropped"});
  arcs.push_back({.tail = 0, .head = 2, .unit_cost = 6, .id = "start"});
  const Instance instance(std::vector<Node>(3), arcs, two_stages(1).commodities());
  // Without prices, the shortest path costs 2, and the shortest in time 4. From there, a design of 5 has no room to
  // build at 2, or to take a dear stage.
  const Solution solution{.design = Design{{{6, 1}}, {{0, 1, {6}}}}, .certificate = no_prices(instance)};
  CHECK(arcs_in(Program(instance, solution, {.reduce = true, .threads = 1})) == std::vector{0, 2, 4, 6});
}

}  // namespace
}  // namespace ndcl::test

// Designs that are read from tables, and their bottlenecks, against brute force.
#include "ndcl/appraisal.hpp"

#include <algorithm>
#include <set>

#include "ndcl/check.hpp"
#include "ndcl/usage.hpp"
#include "support/catch.hpp"
#include "support/folder.hpp"
#include "support/helpers.hpp"
#include "support/protection.hpp"
#include "support/rules.hpp"
#include "support/vehicles.hpp"

namespace ndcl::test {
namespace {

Instance tiny_under_any_rule(Random& random, int round) {
  if (round % 4 == 0) return tiny_of_any_kind(random, round / 4);
  return round % 4 == 1 ? tiny_rules(random) : round % 4 == 2 ? tiny_vehicles(random) : tiny_protection(random);
}

/// Calls visit(instance, solution) for tiny instances that have a design.
template <class Visit>
void for_tiny_designs(std::uint64_t seed, int rounds, const Visit& visit) {
  Random random(seed);
  for (int round = 0; round < rounds; ++round) {
    CAPTURE(round);
    const Instance instance = tiny_under_any_rule(random, round);
    if (const Solution solution = solve(instance, counted(60)); solution.design) visit(instance, solution);
  }
}

std::string as_node_lists(const Instance& instance, const Design& design) {
  const auto nodes = [&](const Route& route) {
    std::string text;
    for (const RouteStep& step : steps_of(instance, route))
      text += (text.empty() ? instance.nodes()[step.from].id : "") + " > " + instance.nodes()[step.to].id;
    return text;
  };
  std::string text = "commodity,count,nodes,backup\n";
  for (const Route& route : design.routes) {
    if (route.arcs.empty()) continue;
    text += instance.commodities()[route.commodity].id + "," + std::to_string(route.count) + "," + nodes(route) + "," +
            nodes(route.on_backup()) + "\n";
  }
  return text;
}

double cost_read_from(const std::filesystem::path& file, const Instance& instance) {
  const SolutionFile read = read_solution(file, instance);
  const CheckReport report = check(instance, read.solution);
  CHECK(read.unknown_ids.empty());
  CHECK(report.violations == std::vector<std::string>{});
  return report.cost();
}

TEST_CASE("A design's tables give back its cost under every rule", "[appraisal]") {
  const Folder folder;
  int with_rules = 0;
  for_tiny_designs(35, 400, [&](const Instance& instance, const Solution& solution) {
    for (const char* name : {"tables", "tables.xlsx"}) {
      write_solution_tables(folder.path / name, instance, solution);
      REQUIRE(cost_read_from(folder.path / name, instance) == *solution.cost);
    }
    with_rules += instance.has_rules() ? 1 : 0;
  });
  CHECK(with_rules > 80);
}

TEST_CASE("The routes of an optimal design give back its cost, also as lists of nodes", "[appraisal]") {
  const Folder folder;
  int listed = 0;
  for_tiny_designs(36, 600, [&](const Instance& instance, const Solution& solution) {
    if (solution.status != Status::optimal) return;
    write_solution_tables(folder.path / "tables", instance, solution);
    bool has_choice = false;
    const ReadOptions options{
        .on_warning = [&](const std::string& text) { has_choice = contains(text, "several arcs"); }};
    const std::filesystem::path lists = folder.holding(as_node_lists(instance, *solution.design), "lists.csv");
    read_solution_with(lists, instance, options);
    CHECK(cost_read_from(folder.path / "tables" / "routes.csv", instance) == Approx(*solution.cost));
    if (has_choice) return;  // Nodes do not say which of two parallel arcs is meant.
    CHECK(cost_read_from(lists, instance) == Approx(*solution.cost));
    listed += solution.design->routes.empty() ? 0 : 1;
  });
  CHECK(listed > 60);
}

/// The instance in which the bottleneck has room for anything.
Instance widened(const Instance& instance, const Bottleneck& bottleneck) {
  constexpr double ample = 1000;
  std::vector<Node> nodes = instance.nodes();
  std::vector<Arc> arcs = instance.arcs();
  (bottleneck.arc < 0 ? nodes[bottleneck.node].hub_capacity : arcs[bottleneck.arc].existing_capacity) += ample;
  return {nodes, arcs, instance.commodities(), {}, {}, instance.layout()};
}

TEST_CASE("Room at a bottleneck lowers the optimum by its saving at least", "[appraisal]") {
  int found = 0;
  for_tiny_designs(37, 1600, [&](const Instance& instance, const Solution& solution) {
    for (const Bottleneck& bottleneck : bottlenecks_of(instance, *solution.design)) {
      const std::optional<double> optimum = optimum_by_trying(widened(instance, bottleneck));
      if (!optimum) continue;
      CHECK(bottleneck.saving > 0);
      CHECK(*optimum <= *solution.cost - bottleneck.saving + 1e-6);
      ++found;
    }
  });
  CHECK(found > 20);
}

TEST_CASE("A full arc is a bottleneck only if it cannot grow and a load goes round it", "[appraisal]") {
  const auto found = [](std::int64_t max_units, std::int64_t copies) {
    const Instance instance(
        std::vector<Node>(2),
        {{.tail = 0, .head = 1, .fixed_cost = 50, .unit_cost = 1, .capacity = 2, .max_units = max_units},
         {.tail = 0, .head = 1, .unit_cost = 30}},
        {{.origin = 0, .destination = 1, .count = copies}});
    return bottlenecks_of(instance, solve(instance, counted(50)).design.value());
  };
  REQUIRE(found(1, 3).size() == 1);
  CHECK((found(1, 3)[0].arc == 0 && found(1, 3)[0].saving == 29));
  CHECK(found(2, 3).empty());
  CHECK(found(1, 2).empty());
}

TEST_CASE("A design that is not valid is priced and compared as far as the instance knows it", "[appraisal]") {
  const Instance instance(std::vector<Node>(2), {{0, 1, 10, 1, 1}, {0, 1, 20, 1, 2}}, {{0, 1, 1, 2}});
  const Solution faulty = appraise(instance, {{{7, 1}}, {{0, 2, {0}}, {5, 1, {1}}, {0, -1, {1}}}});
  CHECK((faulty.status == Status::unknown && faulty.broken_rules.size() == 4 && faulty.cost == 2));
  const Outcome outcome = compare_designs(instance, faulty, solve(instance, counted(10)), "new");
  CHECK((outcome.change == 20 && outcome.opened == std::vector{1} && outcome.closed == std::vector{0}));
  CHECK(contains(error_of([&] { compare_designs(instance, faulty, {}, ""); }), "with a design"));
}

}  // namespace
}  // namespace ndcl::test

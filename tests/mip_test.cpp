#include <map>
#include <tuple>

#include "io/solver_file.hpp"
#include "mip/program.hpp"
#include "ndcl/check.hpp"
#include "support/catch.hpp"
#include "support/helpers.hpp"

namespace ndcl::test {
namespace {

/// The objective of a design in the program; none if it lacks a variable, or a range or a row excludes it.
std::optional<double> value_in(const Program& program, const Design& design) {
  std::map<std::tuple<char, int, int>, std::int64_t> values;
  for (const OpenArc& open : design.open_arcs) values[{'z', open.arc, -1}] = open.units;
  for (const Route& route : design.routes) {
    for (const int arc : route.arcs) values[{'x', route.commodity, arc}] += route.count;
  }
  std::vector<double> point;
  double cost = 0;
  bool fits = true;
  for (int index = 0; index < program.column_count(); ++index) {
    const Column column = program.column(index);
    const auto found = values.extract({column.name.letter, column.name.first, column.name.second});
    const std::int64_t value = found ? found.mapped() : 0;
    fits = fits && value >= column.least && value <= column.most;
    cost += column.cost * point.emplace_back(value);
  }
  program.for_each_row([&](const Constraint& row) {
    double excess = -row.right_side;
    for (const Term& term : row.terms) excess += term.coefficient * point[term.column];
    fits = fits && (row.sense == Sense::at_least || excess < 1e-9) && (row.sense == Sense::at_most || excess > -1e-9);
  });
  return fits && values.empty() ? std::optional(cost) : std::nullopt;
}

TEST_CASE("Every model holds every design, and a reduced one the start and all that is cheaper", "[mip]") {
  Random random(11);
  ModelSummary seen;
  for (int round = 0; round < 600; ++round) {
    CAPTURE(round);
    const Instance instance = tiny_instance(random, round % 3 != 0);
    std::vector<std::pair<double, Design>> designs;
    for_each_design(instance, 200, [&](const Design& design, double cost) { designs.emplace_back(cost, design); });
    if (designs.empty()) continue;
    Options options = counted(round % 4 == 0 ? 5 : 500, round);
    options.certificate = true;
    Solution solution = bound(instance, options);
    const auto [start_cost, start] = random.pick(designs);
    solution.design = start;
    const ExportOptions wanted{.formulation = round % 5 == 0 ? Formulation::strong : Formulation::tight,
                               .reduce = round % 2 == 0,
                               .threads = 1};
    const Program program(instance, solution, wanted);
    for (const auto& [cost, design] : designs) {
      if (wanted.reduce && cost > start_cost - 1e-9 && design != start) continue;
      REQUIRE(value_in(program, design).value_or(-1) == Approx(cost));
    }
    REQUIRE(value_in(Program(instance, solution, {.core = 1, .threads = 1}), start));
    if (!wanted.reduce) REQUIRE(program.summary().dropped_pairs == 0);
    for (const auto count : {&ModelSummary::dropped_pairs, &ModelSummary::closed_arcs, &ModelSummary::forced_arcs,
                             &ModelSummary::cut_rows, &ModelSummary::knapsack_rows}) {
      seen.*count += program.summary().*count;
    }
  }
  CHECK(std::min({seen.dropped_pairs, seen.closed_arcs, seen.forced_arcs, seen.cut_rows, seen.knapsack_rows}) > 0);
}

TEST_CASE("A model that is too large is refused with its size and a remedy", "[mip]") {
  const Instance instance = example("geometric-60");
  const std::int64_t pairs = count_pairs(Network(instance));
  const auto refusal = [&](const ExportOptions& options) { return error_of([&] { validate(instance, options); }); };
  CHECK(refusal({.max_nonzeros = 3 * pairs}).empty());
  CHECK(contains(refusal({.max_nonzeros = 1000}), std::to_string(pairs) + " flow variables"));
  CHECK(contains(refusal({.max_nonzeros = 1000}), "--core"));
  CHECK(contains(refusal({.formulation = Formulation::strong, .max_nonzeros = 4 * pairs}), "--formulation tight"));
}

TEST_CASE("A solver's values become routes, without their cycles", "[mip]") {
  const Instance instance(std::vector<Node>(4),
                          {{0, 1, 1, 1}, {1, 2, 1, 1}, {1, 3, 1, 1}, {3, 1, 1, 1}, {2, 0, 1, 1}, {3, 3, 1, 1}},
                          {{0, 2, 1, 2}});
  const auto read = [&](const std::string& text) { return parse_solver_file(text, "f", instance); };
  const std::vector<Route> straight{{0, 2, {0, 1}}};
  for (const char* text :
       {"# Columns 4\nz_1 1\nz_2 1\nx_1_1 2\nx_1_2 2\n# Rows 1\nu_1 0\n# Columns 4\nz_1 -7.5\n",
        "objective value: 6\nz_1 1 \t(obj:1)\nz_2 0.9999999 (obj:1)\nx_1_1 2\nx_1_2 2\nx_1_3 -1e-12\n",
        "Optimal - objective value 6\n 0 z_1 1 1\n 1 z_2 1 1\n** 6 x_1_1 2 1\n 7 x_1_2 2 1\n",
        "<variables>\n<variable name=\"z_1\" index=\"0\" value=\"1\"/><variable value='1' name='z_2'/>\n"
        "<variable name=\"x_1_1\"\nvalue=\"2\"/>\n<variable name=\"x_1_2\" value=\"2\"/>\n</variables>\nz_1 1\n"}) {
    CAPTURE(text);
    const Design design = *read(text).solution.design;
    CHECK(design.routes == straight);
    CHECK(check(instance, design).valid());
  }
  const SolutionFile cyclic = read("x_1_1 3\nx_1_2 3\nx_1_3 1\nx_1_4 1\nx_1_5 1\nx_1_6 4\n");
  CHECK(cyclic.solution.design->routes == straight);
  CHECK(cyclic.cancelled_cycles == 3);
  CHECK(contains(check(instance, *read("z_1 1\nx_1_1 2").solution.design).violations.front(), "ends at node 2"));
  CHECK(contains(error_of([&] { read("z_1 1\nx_1_1 0.5"); }), "f:2: x_1_1 has the fractional value"));
  CHECK(contains(error_of([&] { read("z_7 1"); }), "not a variable of this instance"));
  CHECK(contains(error_of([&] { read("solution status: infeasible"); }), "is neither"));
}

}  // namespace
}  // namespace ndcl::test

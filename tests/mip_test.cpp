#include <array>
#include <cmath>

#include "io/solver_file.hpp"
#include "mip/model_size.hpp"
#include "mip/program.hpp"
#include "ndcl/check.hpp"
#include "support/catch.hpp"
#include "support/helpers.hpp"

namespace ndcl::test {
namespace {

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
  CHECK(contains(error_of([&] { read("some other text"); }), "is neither"));
}

TEST_CASE("A solver's values give sizes and directions", "[mip]") {
  const Instance instance(
      std::vector<Node>(3),
      {{.tail = 1, .head = 0, .direction = Direction::shared, .sizes = std::vector<Size>{{1, 1, 9}, {4, 3, 9}}},
       {.tail = 1, .head = 2, .direction = Direction::duplex, .existing_capacity = 6},
       {0, 2}},
      {{0, 2, 3, 2}});
  const auto read = [&](const std::string& text) { return parse_solver_file(text, "f", instance); };
  const SolutionFile file = read("z_1 1\nz_2 1\ny_1_1 2\ny_1_2 1\no_1_1 1\nb_1_1 3\nx_1_1 1\nx_1_2 2\nt_2_1 1\n");
  CHECK(file.solution.design == Design{{{0, 3, 6, {{0, 2}, {1, 1}}}, {1, 0, 6}}, {{0, 2, {0, 1}}}});
  CHECK(file.cancelled_cycles == 1);
  CHECK(check(instance, *file.solution.design).valid());
  CHECK(contains(error_of([&] { read("z_1 1\nb_1_3 1"); }),
                 "f:2: b_1_3 is not a variable of this instance, whose arc 3 is one-way"));
  CHECK(contains(error_of([&] { read("y_1_3 1"); }), "arc 1 has no size number 3"));
  CHECK(contains(error_of([&] { read("y_3_1 1"); }), "arc 3 has no size number 1"));
  CHECK(contains(error_of([&] { read("y_1_1 1\ny_1_1 2"); }), "f:2: y_1_1 has a second value"));

  const Instance plain(std::vector<Node>(2), {{0, 1}}, {{0, 1}});
  CHECK(parse_solver_file("z_1 1\nx_1_1 1\ny_1_1 0.5\nb_7_7 -1\n", "f", plain).solution.design ==
        Design{{{0, 1, 1}}, {{0, 1, {0}}}});
}

TEST_CASE("A solver's word that it has no solution is reported, whatever values follow", "[mip]") {
  const Instance instance(std::vector<Node>(2), {{0, 1, 1, 1}}, {{0, 1}});
  const auto error = [&](const std::string& text) { return error_of([&] { parse_solution(text, "f", instance); }); };
  const std::string values = "0 z_1 1 0\n1 x_1_1 1 0\n";
  for (const std::string& text : std::vector<std::string>{
           "Infeasible - objective value 2\n" + values, "Integer infeasible - objective value 2\n" + values,
           "Model status\nInfeasible\n\n# Primal solution values\nNone\n",
           "solution status: infeasible\nno solution available\n",
           R"({"SolutionInfo": {"Status": 3, "SolCount": 0}})"}) {
    CAPTURE(text);
    CHECK(contains(error(text), ": the solver reports that the model is infeasible"));
  }
  for (const std::string& text : std::vector<std::string>{
           "Stopped on time (no integer solution - continuous used) - objective value 2\n" + values,
           "Model status\nTime limit reached\n\n# Primal solution values\nNone\n",
           "Model status\nTime limit reached\n\n# Primal solution values\nInfeasible\n# Columns 2\nz_1 1\nx_1_1 1\n",
           "solution status: time limit reached\nno solution available\n",
           "<header\n primalFeasible=\"0\"/>\n" + values, R"({"SolutionInfo": {"Status": 9, "SolCount": 0}})"}) {
    CAPTURE(text);
    CHECK(contains(error(text), ": the solver reports no solution"));
  }
  CHECK(error("Stopped on time - objective value 2\n" + values).empty());
}

TEST_CASE("Gurobi's JSON is read, with numbers as they are or in quotes", "[mip]") {
  const Instance instance(std::vector<Node>(2), {{0, 1, 1, 1}, {0, 1, 1, 1}}, {{0, 1}});
  const std::string head = R"({"SolutionInfo": {"Status": 9, "SolCount": "2"}, "Vars": [{"VarName": "z_1", "X": 0},)";
  const auto read = [&](const std::string& rest) { return parse_solution(head + "\n" + rest + "]}", "f", instance); };
  const SolutionFile file =
      read(R"({"VarName": "z_2", "X": "1"}, {"VarName": "x_1_2", "X": 9.9999999e-01, "Xn": [1, 0]})");
  CHECK(file.from_solver);
  CHECK(file.solution.design == Design{{{1, 1, 1}}, {{0, 1, {1}}}});
  CHECK(contains(error_of([&] { read(R"({"VarName": "z_2", "X": 0.5})"); }),
                 "f:2: /Vars/1: z_2 has the fractional value"));
}

/// Whether all rows but the balances hold, with far more slack than any solver allows itself.
bool admits_loosely(const Program& program, const std::vector<int>& point) {
  bool holds = true;
  program.for_each_row([&](const Constraint& row) {
    double sum = 0;
    for (const Term& term : row.terms) sum += term.coefficient * point.at(term.column);
    holds = holds && (row.name.letter == 'n' || sum <= row.right_side + 0.5);
  });
  return holds;
}

bool is_a_hair(const Instance& instance, Load excess) {
  return excess > 0 && static_cast<double>(excess) < 1e-6 * instance.load_scale();
}

TEST_CASE("With demands such as 10/3, small whole rows admit just the loads that fit", "[mip]") {
  Random random(12);
  int overfilled_by_a_hair = 0;
  for (int round = 0; round < 300; ++round) {
    CAPTURE(round);
    std::vector<Commodity> commodities(3);
    const double divisor = random.pick(std::array{3.0, 6.0, 7.0});
    for (Commodity& item : commodities) {
      const double demand = (7 + random.below(14)) / divisor;
      item = {0, 1, round % 3 == 0 ? std::round(demand * 1e8) / 1e8 : demand, 3};
    }
    const Instance instance(std::vector<Node>(2), {{0, 1, 1, 1, 7.0 + random.below(2), 1 + round % 2}}, commodities);
    const Program program(instance, {}, {.formulation = Formulation::weak});
    const Network network(instance);
    REQUIRE(program.warnings().empty());
    for (int code = 0; code < 64 * (1 + network.links[LinkId(0)].max_units); ++code) {
      std::vector<int> point{code / 64, code % 4, code / 4 % 4, code / 16 % 4, 0};
      Load excess = -point[0] * network.links[LinkId(0)].capacity;
      bool in_range = true;
      for (int index = 0; index < 3; ++index) {
        excess += point[index + 1] * instance.scaled_demand(index);
        in_range = in_range && point[index + 1] <= program.column(index + 1).most;
      }
      if (!in_range) continue;
      const bool without_tie = admits_loosely(program, point);
      point.back() = 1;
      REQUIRE((without_tie || admits_loosely(program, point)) == (excess <= 0));
      overfilled_by_a_hair += is_a_hair(instance, excess) ? 1 : 0;
    }
  }
  CHECK(overfilled_by_a_hair >= 100);
}

TEST_CASE("With thirds in sizes and in existing capacity, each direction's rows admit just the loads that fit",
          "[mip]") {
  Random random(16);
  int overfilled_by_a_hair = 0;
  for (int round = 0; round < 100; ++round) {
    CAPTURE(round);
    const auto thirds = [&] { return (4 + random.below(9)) / 3.0; };
    const Arc arc{.tail = 0,
                  .head = 1,
                  .direction = round % 2 == 0 ? Direction::duplex : Direction::shared,
                  .sizes = std::vector<Size>{{thirds(), 1, 1}, {thirds(), 1, 1}},
                  .existing_capacity = thirds()};
    const Instance instance(std::vector<Node>(2), {arc}, {{0, 1, thirds(), 3}, {1, 0, thirds(), 3}});
    const Program program(instance, {}, {.formulation = Formulation::weak});
    REQUIRE(program.warnings().empty());
    if (program.summary().pairs < 2) continue;
    for (int code = 0; code < 64; ++code) {
      // z, both y, x of the first commodity, b of the second, and up to two t.
      std::vector<int> point{code % 4 > 0 ? 1 : 0, code % 2, code / 2 % 2, code / 4 % 4, code / 16, 0, 0};
      if (point[3] > program.column(3).most || point[4] > program.column(4).most) continue;
      const Load forwards = point[3] * instance.scaled_demand(0);
      const Load backwards = point[4] * instance.scaled_demand(1);
      Load excess = (round % 2 == 0 ? std::max(forwards, backwards) : forwards + backwards) -
                    instance.scaled(arc.existing_capacity);
      for (int size = 0; size < 2; ++size) excess -= point[size + 1] * instance.scaled(arc.size(size).capacity);
      bool admitted = false;
      for (int ties = 0; ties < 4; ++ties) {
        point[5] = ties % 2;
        point[6] = ties / 2;
        admitted = admitted || admits_loosely(program, point);
      }
      REQUIRE(admitted == (excess <= 0));
      overfilled_by_a_hair += is_a_hair(instance, excess) ? 1 : 0;
    }
  }
  CHECK(overfilled_by_a_hair >= 20);
}

TEST_CASE("A model of real links says where it can leak", "[mip]") {
  const auto warnings = [](const Arc& arc) {
    const Instance instance(std::vector<Node>(2), {arc}, {{0, 1, 1, 150'000}, {1, 0, 2, 1}});
    return MipModel(instance, {}, {Formulation::weak}).warnings();
  };
  Arc arc{.tail = 0,
          .head = 1,
          .direction = Direction::shared,
          .sizes = std::vector<Size>{{1, 1, unlimited_units}, {9, 5, 9}}};
  CHECK(warnings(arc).empty());
  arc.activation_cost = 4;
  CHECK(contains(warnings(arc).at(0), "skip the activation cost"));
  arc.sizes = {{unlimited_capacity, 1}};
  CHECK((warnings(arc).size() == 1 && contains(warnings(arc).at(0), "while the arc is closed")));
  arc.existing_capacity = 2;
  CHECK((warnings(arc).size() == 1 && contains(warnings(arc).at(0), "overload the arc slightly")));
}

TEST_CASE("A model says where it can leak, and tight links the demands that would", "[mip]") {
  const Instance instance(std::vector<Node>(2), {{0, 1, 1, 1, 4e6, 1, "wide"}, {0, 1, 1, 1, 4e6}},
                          {{0, 1, 2}, {0, 1, 1.5e6 + 1, 3}, {0, 1, 1e6}});
  const auto warnings = [&](Formulation formulation) { return MipModel(instance, {}, {formulation}).warnings(); };
  const std::vector<std::string> weak = warnings(Formulation::weak);
  REQUIRE(weak.size() == 2);
  CHECK((contains(weak[0], "arc wide and 1 more") && contains(weak[0], "closed") && contains(weak[0], "tight")));
  CHECK(warnings(Formulation::tight) == std::vector{weak[1]});
  CHECK(MipModel(instance, {}).summary().linking_rows == 2);
  CHECK(MipModel(example("cover"), {}, {Formulation::weak}).warnings().empty());
}

}  // namespace
}  // namespace ndcl::test

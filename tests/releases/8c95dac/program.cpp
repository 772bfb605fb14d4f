// Written against the C++ API of release 8c95dac, and never edited. It takes the folder of that release's files and
// a folder to write in, and prints program.cpp.out.
#include <filesystem>
#include <iostream>

#include "ndcl/check.hpp"
#include "ndcl/export.hpp"
#include "ndcl/report.hpp"
#include "ndcl/usage.hpp"
#include "ndcl/what_if.hpp"

namespace {

namespace fs = std::filesystem;

/// Its rows are given by position, so that no member can move unseen.
ndcl::Instance with_every_field() {
  const std::vector<ndcl::Size> cables{{2, 10, 3, "thin"}, {10, 25, 1, "thick"}};
  const double unlimited = ndcl::unlimited_capacity;
  return {{{"A", ndcl::Position{0, 0}}, {"H", ndcl::Position{1, 0}, 7, 40, 2, 1}, {"B", ndcl::Position{2, 1}}},
          {{0, 1, 0, 1, unlimited, 1, "duct", ndcl::Direction::shared, cables, true, 0, 5, 3},
           {1, 2, 12, 0, 4, 2, "rail", ndcl::parse_direction("duplex"), std::nullopt, false, 1, 0, 2},
           {.tail = 0, .head = 2, .fixed_cost = 90, .id = "air", .time = 1}},
          {{0, 2, 2, 2, "milk", std::nullopt, 6}, {2, 0, 3, 1, "wine", 2}, {0, 2, 9, 1, "sand", {}, {}, 4}}};
}

void open_files(const fs::path& files) {
  const ndcl::Instance instance = ndcl::read_instance(files / "instance.xlsx");
  const ndcl::CheckReport report =
      ndcl::check(instance, ndcl::read_solution(files / "instance.solution.json", instance).solution);
  std::cout << "files " << report.valid() << ' ' << report.cost() << ' ' << report.hub_cost << ' '
            << report.unserved_cost << ' ' << instance.has_hubs() << instance.has_optional_demand()
            << instance.has_limits() << instance.has_rounded_loads() << ' ' << instance.arcs()[0].size(1).id << '\n';
  const ndcl::Instance changed = ndcl::read_instance(
      files / "instance-tables", {.direction = ndcl::Direction::duplex, .columns = {{"unit_cost", "time*2"}}});
  std::cout << "columns " << changed.arcs()[0].unit_cost << ' ' << ndcl::to_string(changed.arcs()[2].direction) << ' '
            << ndcl::read_scenarios(files / "scenarios.json", instance).at(1).changes.at(0).size << '\n';
}

void solve_and_write(const ndcl::Instance& instance, const fs::path& folder) {
  const ndcl::Solution solution = ndcl::solve(instance, {60, 0, 3000, 1, 7, {}, {}, true, {}, nullptr, {}, true});
  const ndcl::Design& design = *solution.design;
  std::cout << "solve " << *solution.cost << ' ' << *solution.fixed_cost << ' ' << *solution.routing_cost << ' '
            << *solution.hub_cost << ' ' << *solution.unserved_cost << ' ' << ndcl::check(instance, solution).valid()
            << ' ' << (design.open_arcs[0].sizes == std::vector<ndcl::BuiltSize>{{1, 1}}) << '\n';
  const ndcl::ArcUsage rail = ndcl::usage_of(instance, design).at(1);
  std::cout << "usage " << rail.capacity << ' ' << rail.forward_load << ' ' << rail.backward_load << ' '
            << rail.peak_load << ' ' << ndcl::steps_of(instance, design.routes[1]).at(0).from << ' '
            << ndcl::time_of(instance, design.routes[0]) << ' ' << ndcl::open_hubs(instance, design).at(0).load << ' '
            << ndcl::unserved_of(instance, design).at(0).commodity << '\n';

  const ndcl::MipModel model(instance, solution);
  model.write(folder / "model.lp");
  model.write_start(folder / "start.sol", ndcl::Solver::highs);
  const ndcl::SolutionFile back = ndcl::read_solution(folder / "start.sol", instance);
  std::cout << "export " << model.warnings().size() << ' ' << ndcl::check(instance, *back.solution.design).cost()
            << '\n';
  ndcl::require_coordinates(instance);
  ndcl::write_file(folder / "design.geojson", ndcl::to_geojson(instance, design));
  ndcl::write_design_tables_with(folder / "tables", instance, design, {.bom = true});
  ndcl::write_instance_with(folder / "plan.xlsx", instance, {});
  std::cout << "workbook " << ndcl::is_workbook_name(folder / "plan.xlsx") << ' '
            << (ndcl::fingerprint(ndcl::read_instance(folder / "plan.xlsx")) == ndcl::fingerprint(instance)) << ' '
            << ndcl::own_scenarios(folder / "plan.xlsx").has_value() << '\n';
}

void ask(const ndcl::Instance& instance, const fs::path& folder) {
  const ndcl::Options options{.time_limit = 60, .iterations = 3000};
  std::vector<ndcl::Scenario> scenarios = ndcl::sweep(ndcl::ChangeKind::shift_max_time, {-1});
  scenarios.push_back(ndcl::sweep_size(ndcl::ChangeKind::scale_fixed_cost, "thick", {2}).at(0));
  scenarios.push_back({"cheap hub", {{ndcl::ChangeKind::set_hub_cost, "H", 1}}});
  const ndcl::Comparison comparison = ndcl::WhatIf(instance, options).run(scenarios, options);
  for (const ndcl::Outcome& outcome : comparison.outcomes) {
    std::cout << outcome.scenario.name << ' ' << *outcome.change << ' ' << outcome.resized.size() << ' '
              << outcome.closed_hubs.size() << ' ' << outcome.newly_served.size() << '\n';
  }
  ndcl::write_comparison(folder / "comparison.xlsx", instance, comparison);
  ndcl::write_file(folder / "page.html", ndcl::to_html(instance, comparison, "title"));
  const ndcl::Comparison built = ndcl::WhatIf(instance, options, {.as_built = true}).run({}, options);
  std::cout << "as built " << *built.paid_cost << ' ' << built.paid_hubs.at(0) << '\n';
}

}  // namespace

int main(int argc, char** argv) try {
  if (argc != 3) return 2;
  open_files(fs::path(argv[1]) / "rules");
  solve_and_write(with_every_field(), argv[2]);
  ask(with_every_field(), argv[2]);
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}

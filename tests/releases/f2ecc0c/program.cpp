// Written against the C++ API of release f2ecc0c, and never edited. It takes the folder of that release's files and
// a folder to write in, and prints program.cpp.out.
#include <filesystem>
#include <iostream>

#include "ndcl/check.hpp"
#include "ndcl/errors.hpp"
#include "ndcl/export.hpp"
#include "ndcl/generate.hpp"
#include "ndcl/platooning.hpp"
#include "ndcl/report.hpp"
#include "ndcl/what_if.hpp"

namespace {

namespace fs = std::filesystem;

ndcl::Instance two_crossings() {
  return {{{"A", ndcl::Position{0, 0}}, {"B", ndcl::Position{1, 0}}},
          {{0, 1, 10, 1, 2, 1, "ferry"}, {.tail = 0, .head = 1, .fixed_cost = 25, .unit_cost = 1, .id = "bridge"}},
          {{0, 1, 1, 2, "milk"}}};
}

void open_files(const fs::path& files) {
  const ndcl::Instance instance = ndcl::read_instance(files / "generated.dow", ndcl::ReadOptions{});
  ndcl::SolutionFile stated = ndcl::read_solution(files / "tree.solution.json", instance);
  stated.solution.certificate = ndcl::read_certificate(files / "tree.certificate.json");
  const ndcl::CheckReport report = ndcl::check(instance, stated.solution);
  const ndcl::CertificateReport proof = ndcl::check_certificate(instance, *stated.solution.certificate);
  std::cout << "files " << report.valid() << ' ' << report.cost() << ' ' << proof.proven_bound << ' '
            << (stated.solution.certificate->instance == ndcl::fingerprint(instance)) << '\n';
  try {
    ndcl::parse_dow("2 1 1\n1 3 1 1 1\n1 2 1\n", "bad.dow");
  } catch (const ndcl::InputError& error) {
    std::cout << "refused " << std::string(error.what()).substr(0, 9) << '\n';
  }
}

void solve_and_export(const ndcl::Instance& instance, const fs::path& folder) {
  bool told = false;
  ndcl::Options options{10, 0, 500, 1, 7};
  options.certificate = true;
  options.on_progress = [&](const ndcl::Progress& progress) { told = told || progress.cost.has_value(); };
  const ndcl::Solution solution = ndcl::solve(instance, options);
  const ndcl::Design expected{{{0, 1, 2}}, {{0, 2, {0}}}};
  std::cout << "solve " << ndcl::to_string(solution.status) << ' ' << *solution.cost << ' ' << *solution.gap() << ' '
            << (solution.design == expected) << ' ' << told << '\n';
  options.cuts = ndcl::parse_cut_families("strong,cover");
  std::cout << "bound " << *ndcl::bound(instance, options).lower_bound << " alone " << ndcl::cost_alone(instance)
            << '\n';
  std::cout << "numbers " << instance.cost_step() << ' ' << instance.round_up(11.5) << ' ' << instance.load_scale()
            << ' ' << instance.usable_capacity(1) << ' ' << instance.usable_units(1) << '\n';

  const ndcl::MipModel model(instance, solution, {.formulation = ndcl::parse_formulation("strong")});
  ndcl::HandOver files{folder / "model.mps", ndcl::Solver::cbc};
  files.start = files.default_start();
  model.write(files.model);
  model.write_start(*files.start, files.solver);
  const ndcl::SolutionFile back = ndcl::read_solution(*files.start, instance);
  std::cout << "export " << model.summary().variables << ' ' << *model.summary().start_cost << ' ' << back.from_solver
            << ' ' << ndcl::check(instance, *back.solution.design).cost() << '\n';
  ndcl::write_file(folder / "page.html", ndcl::to_html(instance, solution, "title"));
  ndcl::write_design_tables(folder / "tables", instance, *solution.design);
  ndcl::write_instance(folder / "grid.json", ndcl::generate_grid({.nodes = 9, .commodities = 4}));
  std::cout << "generated " << ndcl::read_instance(folder / "grid.json").commodity_count() << '\n';
}

void ask(const ndcl::Instance& instance) {
  const ndcl::Options options{.iterations = 500};
  const ndcl::WhatIf first(instance, options, {.as_built = false});
  ndcl::WhatIf study = ndcl::WhatIf::restore(instance, first.state(), "state");
  std::vector<ndcl::Scenario> scenarios = ndcl::outages(instance, *study.base().design);
  scenarios.push_back({"dearer", {{ndcl::ChangeKind::scale_unit_cost, "*", 3}}});
  for (const ndcl::Outcome& outcome : study.run(scenarios, options).outcomes)
    std::cout << outcome.scenario.name << ' ' << *outcome.change << ' ' << outcome.effect() << '\n';
}

}  // namespace

int main(int argc, char** argv) try {
  if (argc != 3) return 2;
  open_files(argv[1]);
  solve_and_export(two_crossings(), argv[2]);
  ask(two_crossings());
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}

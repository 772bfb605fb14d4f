#include <fmt/format.h>

#include <algorithm>
#include <exception>

#include "checkpoint.hpp"
#include "commands.hpp"
#include "comparison_table.hpp"
#include "design_keeper.hpp"
#include "explanation.hpp"
#include "ndcl/errors.hpp"
#include "ndcl/report.hpp"
#include "summary.hpp"

namespace ndcl::cli {
namespace {

std::vector<Scenario> listed_scenarios(const WhatIfArguments& arguments, const Instance& instance) {
  ReadOptions reading = arguments.solving.instance.options;
  reading.on_warning = warn;
  std::vector<Scenario> scenarios;
  if (arguments.scenarios) scenarios = read_scenarios(*arguments.scenarios, instance, reading);
  for (const std::string& text : arguments.sweeps) {
    for (Scenario& scenario : parse_sweep(text)) {
      changed_instance(instance, scenario);  // It may be refused, and that must not wait for the base.
      scenarios.push_back(std::move(scenario));
    }
  }
  return scenarios;
}

std::string settings_of(const WhatIfArguments& arguments, const Instance& instance) {
  const Options& options = arguments.solving.options;
  const BaseOptions& base = arguments.base;
  const std::string terms = base.keep_base || base.frozen || base.change_cost > 0
                                ? fmt::format(" {} {} {}", base.keep_base, base.frozen, base.change_cost)
                                : "";
  return fmt::format("{} {} {} {} {} {} {} {} {}{}", options.time_limit, arguments.base_time_limit.value_or(-1),
                     options.gap_percent, options.iterations.value_or(0), options.seed,
                     arguments.solving.cuts.value_or(""), options.branch, base.as_built,
                     to_json(instance, {.design = options.start}), terms);
}

WhatIf solve_base(const WhatIfArguments& arguments, const Instance& instance, Options options) {
  const SolveArguments& solving = arguments.solving;
  BaseOptions base = arguments.base;
  if (solving.certificate) base.multipliers = read_valid_certificate(*solving.certificate, instance);
  options.started.reset();
  options.time_limit = arguments.base_time_limit.value_or(options.time_limit);
  ProgressTable table;
  if (!solving.output.quiet) options.on_progress = [&](const Progress& progress) { table.show(progress); };
  WhatIf study(instance, options, base);
  table.finish();
  return study;
}

void deliver_comparison(const WhatIfArguments& arguments, const Instance& instance, const Comparison& comparison,
                        Delivery& delivery) {
  const SolveArguments& solving = arguments.solving;
  const WriteOptions writing = solving.output.write_options();
  if (solving.output.file) delivery.write_comparison(*solving.output.file, instance, comparison, writing);
  delivery.print(solving.output.json ? to_json(instance, comparison)
                 : arguments.csv     ? to_csv_with(instance, comparison, writing)
                                 : tabulate(instance, comparison) + explain(instance, comparison, arguments.explain));
  if (arguments.tables) {
    delivery.write(*arguments.tables, [&](const std::filesystem::path& folder) {
      write_scenario_tables(folder, instance, comparison, writing);
    });
  }
  if (solving.report)
    delivery.write_text(*solving.report, to_html(instance, comparison, last_name_of(solving.instance.path)));
}

/// Fills in the solutions that are missing. Those that are finished stay there if another throws.
void solve_scenarios(const SolveArguments& solving, const WhatIf& study, const std::vector<Scenario>& scenarios,
                     const Checkpoint& checkpoint, Solutions& solutions) {
  auto finished = std::ranges::count_if(solutions, [](const auto& solution) { return solution.has_value(); });
  if (finished > 0 && !solving.output.quiet)
    tell(fmt::format("Resuming: {} of {} scenarios are finished.\n", finished, scenarios.size()));
  std::ignore = study.solve_all(scenarios, solving.options, solutions, [&](std::size_t at, const Solution& solution) {
    solutions[at] = solution;
    checkpoint.keep(scenarios[at], solution);
    if (solving.output.quiet) return;
    tell(fmt::format("{:>5} of {}  {}: {}\n", ++finished, scenarios.size(), plain_text(scenarios[at].name),
                     solution.cost ? readable(solution.cost) : std::string(to_string(solution.status))));
  });
}

int run_study(const WhatIfArguments& arguments, const Instance& instance, std::vector<Scenario> scenarios,
              const Options& for_base) {
  const SolveArguments& solving = arguments.solving;
  const Checkpoint checkpoint(solving.output.file, instance, settings_of(arguments, instance));
  std::optional<WhatIf> study = checkpoint.base();
  if (!study) {
    study = solve_base(arguments, instance, for_base);
    if (!interrupted) checkpoint.keep(*study);
  }
  const std::optional<Design> design = study->base().design;
  if (arguments.outages && design) std::ranges::move(outages(instance, *design), std::back_inserter(scenarios));

  Solutions solutions;
  for (const Scenario& scenario : scenarios) solutions.push_back(checkpoint.find(*study, scenario));
  std::exception_ptr failure;
  try {
    solve_scenarios(solving, *study, scenarios, checkpoint, solutions);
  } catch (const InputError&) {
    throw;
  } catch (...) {
    failure = std::current_exception();
  }
  Comparison comparison = study->compare(scenarios, std::move(solutions));
  if (arguments.outages) comparison.rank_by_harm();
  Delivery delivery;
  deliver_comparison(arguments, instance, comparison, delivery);

  if (comparison.pending.empty()) {
    if (!delivery.failed()) checkpoint.clear();
  } else {
    warn(fmt::format("interrupted with {} scenarios to go; {}", comparison.pending.size(),
                     checkpoint.exists() ? "the same command resumes" : "with -o, a run can be resumed"));
  }
  if (failure) std::rethrow_exception(failure);
  if (!arguments.outages || design) return delivery.exit_code(exit_code::done);
  warn("the base has no design, so there is no open arc to lose");
  return delivery.exit_code(comparison.base.status == Status::infeasible ? exit_code::infeasible : exit_code::unknown);
}

}  // namespace

int run_what_if(WhatIfArguments arguments) {
  SolveArguments& solving = arguments.solving;
  Options& options = solving.options;
  if (!arguments.scenarios && arguments.sweeps.empty() && !arguments.outages) {
    arguments.scenarios = own_scenarios(solving.instance.path, solving.instance.options);
    if (!arguments.scenarios) {
      throw InputError(
          "what-if needs --scenarios FILE, --sweep NAME=VALUES or --outages, or a workbook with a sheet of scenarios");
    }
  }
  if (solving.cuts) options.cuts = parse_cut_families(*solving.cuts);
  validate(options);
  validate(Options{.time_limit = arguments.base_time_limit.value_or(0)});
  std::optional<std::string> listing;
  if (arguments.scenarios) listing = scenario_file(*arguments.scenarios);
  if (arguments.tables && is_workbook_name(*arguments.tables))
    throw InputError(*arguments.tables, 0,
                     "what-if writes its tables into a folder; -o takes a workbook for the comparison");
  require_outputs(files_in(arguments.tables, {"scenarios.csv"}, {solving.output.file, solving.report}),
                  solving.instance.files(files_of_solutions({solving.start}, {listing, solving.certificate})));
  const Instance instance = solving.instance.read();
  std::vector<Scenario> scenarios = listed_scenarios(arguments, instance);
  if (solving.start) options.start = read_start(*solving.start, instance, solving.instance);
  catch_interrupts();
  options.interrupt = &interrupted;

  return with_spare_design(instance, solving, [&](const Options& for_base) {
    return run_study(arguments, instance, std::move(scenarios), for_base);
  });
}

}  // namespace ndcl::cli

#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include <utility>

#include "commands.hpp"
#include "console.hpp"
#include "design_keeper.hpp"
#include "ndcl/check.hpp"
#include "ndcl/errors.hpp"
#include "ndcl/split.hpp"
#include "summary.hpp"

namespace ndcl::cli {
namespace {

struct Exported {
  const ExportArguments& arguments;
  const HandOver& files;
  const Solution& solution;
  ModelSummary model;
};

Design read_design(const std::string& file, const Instance& instance, const InstanceArguments& arguments) {
  SolutionFile stated = arguments.read_solution(file, instance);
  if (!stated.solution.design) throw InputError(file, 0, "holds no design");
  Design design = in_split_copies(instance, std::move(*stated.solution.design));
  const CheckReport report = check(instance, design);
  if (report.valid()) return design;
  if (const auto hint = split_hint(instance, design)) warn(file + ": " + *hint);
  throw InputError(file, 0,
                   (stated.unknown_ids.empty() ? report.violations : stated.unknown_ids).front() +
                       "; a solver would ignore this start, but ndcl solve --start repairs it");
}

/// The design and the multipliers that the export needs: from the user's files, or else from a run.
Solution prepare(const Instance& instance, const ExportArguments& arguments, Options options, bool wants_start) {
  if (arguments.solution) options.start = read_design(*arguments.solution, instance, arguments.solving.instance);
  std::optional<Certificate> given;
  if (arguments.solving.certificate) given = read_valid_certificate(*arguments.solving.certificate, instance);

  ProgressTable table;
  options.certificate = arguments.options.needs_multipliers() && !given;
  options.branch = false;  // The model's LP could not carry a tree's bound.
  options.interrupt = &interrupted;
  if (!arguments.solving.output.quiet) options.on_progress = [&](const Progress& progress) { table.show(progress); };
  Solution solution;
  if (!options.start && (wants_start || arguments.options.needs_multipliers())) {
    solution = solve(instance, options);
  } else if (options.certificate) {
    options.on_design = nullptr;  // The user has that design already.
    solution = bound(instance, options);
  }
  table.finish();
  cancelled = false;  // That Ctrl-C was for the run. Another one abandons the files.
  if (options.start) solution.design = options.start;
  if (given) {
    solution.lower_bound = given->lower_bound;
    solution.certificate = std::move(given);
  }
  return solution;
}

std::string describe(const Exported& result) {
  const ModelSummary& model = result.model;
  const ExportOptions& options = result.arguments.options;
  std::string text =
      row("model", fmt::format("{}: {} formulation, {} variables, {} rows, {} nonzeros", result.files.model.string(),
                               to_string(options.formulation), readable(model.variables), readable(model.rows),
                               readable(model.nonzeros)));
  text += row("rows", fmt::format("{} linking, {} knapsack, {} cuts", readable(model.linking_rows),
                                  readable(model.knapsack_rows), readable(model.cut_rows)));
  if (options.reduce || options.core) {
    text += row("removed", fmt::format("{} of {} arc-commodity pairs; {} arcs closed, {} forced open",
                                       readable(model.dropped_pairs), readable(model.dropped_pairs + model.pairs),
                                       readable(model.closed_arcs), readable(model.forced_arcs)));
  }
  if (options.core) text += row("core", "a heuristic restriction: its optimum and its bounds prove nothing");
  if (!result.solution.reason.empty()) text += row("infeasible", result.solution.reason);
  if (result.solution.lower_bound) text += row("lower bound", readable(result.solution.lower_bound));
  if (!result.files.start) return text + row("run", result.files.command());
  return text + row("start", fmt::format("{}: cost {}", result.files.start->string(), readable(model.start_cost))) +
         row("run", result.files.command()) +
         row("then", fmt::format("ndcl check {} {}", result.arguments.solving.instance.words(),
                                 shell_word(result.files.result().string())));
}

std::string export_json(const Exported& result) {
  using Json = nlohmann::ordered_json;
  const ModelSummary& model = result.model;
  const auto known = [](std::optional<double> value) { return value ? Json(*value) : Json(); };
  const Json report = {{"format", "ndcl-export"},
                       {"version", 1},
                       {"model", result.files.model.string()},
                       {"formulation", to_string(result.arguments.options.formulation)},
                       {"heuristic", result.arguments.core},
                       {"variables", model.variables},
                       {"rows", model.rows},
                       {"nonzeros", model.nonzeros},
                       {"linking_rows", model.linking_rows},
                       {"knapsack_rows", model.knapsack_rows},
                       {"cut_rows", model.cut_rows},
                       {"pairs", model.pairs},
                       {"dropped_pairs", model.dropped_pairs},
                       {"closed_arcs", model.closed_arcs},
                       {"forced_arcs", model.forced_arcs},
                       {"cost", known(model.start_cost)},
                       {"lower_bound", known(result.solution.lower_bound)},
                       {"unrounded_bound", known(result.solution.unrounded_bound)},
                       {"reason", result.solution.reason.empty() ? Json() : Json(result.solution.reason)},
                       {"start_file", result.files.start ? Json(result.files.start->string()) : Json()},
                       {"result_file", result.files.result().string()},
                       {"command", result.files.command()}};
  return report.dump(2, ' ', false, Json::error_handler_t::replace) + "\n";
}

int write_model(const ExportArguments& arguments, const Instance& instance, const Solution& solution, HandOver files) {
  const ExportOptions& options = arguments.options;
  const bool infeasible = solution.status == Status::infeasible;
  if (options.needs_multipliers() && !solution.certificate) warn("no bound was proved in time, so no row is added");
  const bool lacks_start = files.start && !solution.design;
  if (lacks_start) warn_unwritten("there is no design, so no start is written", {std::exchange(files.start, {})});

  const MipModel model(instance, solution, options);
  for (const std::string& leak : model.warnings()) warn(leak);
  Delivery delivery;
  const auto model_file = delivery.write(files.model, [&](const auto& file) { model.write(file); });
  if (!model_file) return exit_code::bad_input;
  files.model = *model_file;
  if (files.start)
    files.start = delivery.write(*files.start, [&](const auto& file) { model.write_start(file, files.solver); });
  const Exported result{arguments, files, solution, model.summary()};
  delivery.print(arguments.solving.output.json ? export_json(result) : describe(result));
  return delivery.exit_code(infeasible ? exit_code::infeasible : lacks_start ? exit_code::unknown : exit_code::done);
}

}  // namespace

int run_export(ExportArguments arguments) {
  SolveArguments& solving = arguments.solving;
  ExportOptions& options = arguments.options;
  if (!solving.output.file) throw InputError("export needs -o MODEL.mps or -o MODEL.lp");
  if (solving.cuts) solving.options.cuts = parse_cut_families(*solving.cuts);
  validate(solving.options);
  options.formulation = parse_formulation(arguments.formulation);
  options.threads = solving.options.threads;
  options.interrupt = &cancelled;
  if (arguments.core) options.core = arguments.core_size;
  HandOver files{*solving.output.file, parse_solver(arguments.solver.value_or("highs")), arguments.start_file};
  if (arguments.solver && !files.start) files.start = files.default_start();
  files.validate();
  require_outputs({solving.output.file, files.start},
                  solving.instance.files(files_of_solutions({arguments.solution}, {solving.certificate})));

  const Instance instance = solving.instance.read();
  validate(instance, options);
  catch_interrupts();
  return with_spare_design(instance, solving, [&](const Options& solving_options) {
    return write_model(arguments, instance, prepare(instance, arguments, solving_options, files.start.has_value()),
                       files);
  });
}

}  // namespace ndcl::cli

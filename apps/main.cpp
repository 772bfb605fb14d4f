#include <CLI/CLI.hpp>

#include <cctype>
#include <csignal>
#include <new>

#include "commands.hpp"
#include "ndcl/errors.hpp"

namespace ndcl::cli {
namespace {

void add_output(CLI::App& command, OutputArguments& output, const std::string& what) {
  command.add_option("-o,--output", output.file, "Write " + what + " to this file")->type_name("FILE");
  command.add_flag("--json", output.json, "Print the result as JSON, and nothing else, on standard output");
  command.add_flag("-q,--quiet", output.quiet, "Show no progress");
}

void add_instance(CLI::App& command, InstanceArguments& instance) {
  ReadOptions& options = instance.options;
  command
      .add_option("instance", instance.path,
                  "A folder of CSV tables; a .xlsx, .csv, .json, .geojson, .graphml, .dow or .tntp file; or SNDlib's "
                  "native file")
      ->required()
      ->type_name("PATH");
  const auto add = [&](const char* name, auto& value, const char* purpose) {
    return command.add_option(name, value, purpose)->group("Reading the instance");
  };
  add("--commodities", options.commodities, "A table of commodities, an origin-destination matrix, or TNTP trips")
      ->type_name("FILE");
  add("--nodes", options.nodes, "A table of nodes, or TNTP nodes")->type_name("FILE");
  add("--sizes", options.sizes, "A table of the sizes that arcs can be built in")->type_name("FILE");
  command
      .add_option_function<std::vector<std::string>>(
          "--column", [&instance](const std::vector<std::string>& choices) { instance.choose_columns(choices); },
          "Take a field from a heading, a constant or a formula: demand=Tonnes, unit_cost=1, 'fixed_cost=110+km*1.45'. "
          "With coordinates, distance is a source too")
      ->type_name("FIELD=SOURCE")
      ->allow_extra_args(false)
      ->group("Reading the instance");
  command
      .add_option_function<std::string>(
          "--connect", [&options](const std::string& text) { options.connect = parse_connect(text); },
          "Make the arcs from the nodes' coordinates: between all nodes, or between each and its K nearest")
      ->type_name("all|K")
      ->group("Reading the instance");
  add("--crs", options.crs, "Of the coordinates: an EPSG code, degrees, metres or plane")->type_name("NAME");
  add("--snap", options.snap, "How far a line may end from its node, in metres or in the unit of x and y");
  add("--capacity", options.capacity, "Give every arc without sizes this capacity; for TNTP, the longest platoon");
  command
      .add_option_function<std::string>(
          "--direction", [&options](const std::string& name) { options.direction = parse_direction(name); },
          "For every arc: one-way; shared, both ways within one capacity; or duplex, with that capacity each way")
      ->type_name("D")
      ->group("Reading the instance");
  add("--split", options.split, "Let every demand be divided over several routes, in whole multiples of this")
      ->type_name("UNIT");
  command
      .add_option_function<std::string>(
          "--trees", [&options](const std::string& end) { options.trees = parse_tree_end(end); },
          "Routes to one destination leave each node by one arc; or those from one origin enter it by one")
      ->type_name("destination|origin")
      ->group("Reading the instance");
  command
      .add_option_function<std::string>(
          "--protection", [&options](const std::string& kind) { options.protection = parse_protection(kind); },
          "Give every commodity a backup route that shares no arc with its route; or no node either")
      ->type_name("none|arc|node")
      ->group("Reading the instance");
  add("--groups", options.groups, "A table of arcs and hubs, of which at most so many may be open")->type_name("FILE");
  add("--max-hubs", options.max_hubs, "Open at most this many hubs")->type_name("N");
  command.add_flag("--no-crossings", options.no_crossings, "No two built arcs may cross; nodes need coordinates")
      ->group("Reading the instance");
  command.add_flag("--returning", options.returning, "Vehicles come back: as many of each size leave a node as arrive")
      ->group("Reading the instance");
  add("--encoding", options.encoding, "Of text that is not Unicode, such as windows-1250");
  command
      .add_option_function<std::string>(
          "--decimal", [&options](const std::string& mark) { options.decimal_mark = mark == "point" ? '.' : ','; },
          "The decimal mark in tables. Default: what their numbers show")
      ->check(CLI::IsMember({"point", "comma"}))
      ->group("Reading the instance");
  add("--trucks", options.trucks, "TNTP: scale the trips to this many trucks");
  add("--saving", options.saving, "TNTP: the share of the cost that a follower saves. Default: 0.1");
  add("--model", options.model, "SNDlib: a model's name or its file. Default: U-U-M-N-S-A-N-N")->type_name("NAME|FILE");
}

void add_bom(CLI::App& command, OutputArguments& output) {
  command.add_flag("--bom", output.bom, "Start CSV with a byte-order mark, so that Excel shows its accents");
}

void add_design_files(CLI::App& command, DesignFiles& files, OutputArguments& output) {
  command
      .add_option("--tables", files.tables,
                  "Write the design as CSV tables, or as the sheets of a workbook: open_arcs, routes, summary, units, "
                  "next_stops and cost_shares, with any open_hubs and unserved")
      ->type_name("FOLDER|FILE.xlsx");
  add_bom(command, output);
  command.add_option("--geojson", files.geojson, "Write the design for QGIS and web maps; nodes need coordinates")
      ->type_name("FILE");
}

void add_report(CLI::App& command, std::optional<std::string>& file) {
  command.add_option("--report", file, "Write a page with a map, which needs no network")->type_name("FILE.html");
}

CLI::Option* add_against(CLI::App& command, std::optional<std::string>& design) {
  return command
      .add_option("--against", design, "Compare with this design, such as today's plan, in the summary and the report")
      ->type_name("DESIGN");
}

/// A command that runs the engine.
CLI::App* add_engine(CLI::App& app, const std::string& name, const std::string& purpose, SolveArguments& arguments) {
  CLI::App* command = app.add_subcommand(name, purpose);
  Options& options = arguments.options;
  add_instance(*command, arguments.instance);
  command->add_option("--time-limit", options.time_limit, "Seconds from the start of the process; inf for none")
      ->capture_default_str();
  command->add_option("--gap", options.gap_percent, "Stop once the proven gap is at most this many percent");
  command->add_option("--iterations", options.iterations, "Plan by this many dual iterations, for a repeatable result");
  command->add_option("--threads", options.threads, "Default: all available");
  command->add_option("--seed", options.seed, "For the random choices")->capture_default_str();
  command
      ->add_option("--cuts", arguments.cuts,
                   "all, none, or a comma list of strong, knapsack, cover, flow-cover, three-partition, incompatible, "
                   "partition, rule. Default: each while it pays")
      ->type_name("LIST");
  command->add_option("--save-every", arguments.save_seconds, "With -o: seconds between two saves of the best design")
      ->check(CLI::PositiveNumber)
      ->capture_default_str();
  command->add_flag_callback(
      "--no-branching", [&options] { options.branch = false; }, "Keep to the Lagrangian bound, as --cuts does too");
  return command;
}

CLI::App* add_solver(CLI::App& app, const std::string& name, const std::string& purpose, SolveArguments& arguments) {
  CLI::App* command = add_engine(app, name, purpose, arguments);
  command
      ->add_option("--start", arguments.start,
                   "A solution, a design's tables or a table of routes to start from; it is repaired if need be")
      ->type_name("DESIGN");
  command->add_option("--certificate", arguments.certificate, "Write the proof of the bound to this file")
      ->type_name("FILE");
  command->add_flag("--stats", arguments.options.statistics,
                    "Show the time, the tries and the gain of each part of the engine");
  add_report(*command, arguments.report);
  add_output(*command, arguments.output, "the solution");
  return command;
}

CLI::App* add_what_if(CLI::App& app, WhatIfArguments& arguments) {
  SolveArguments& solving = arguments.solving;
  solving.options.time_limit = 1;
  CLI::App* command = add_engine(app, "what-if", "Compare scenarios with a base design", solving);
  const CLI::Option* limit =
      command->get_option("--time-limit")->description("Seconds for each scenario; with --iterations, none by default");
  command->final_callback([limit, &options = solving.options] {
    if (options.iterations && limit->empty()) options.time_limit = std::numeric_limits<double>::infinity();
  });
  command
      ->add_option("--scenarios", arguments.scenarios,
                   "A table of changes, as CSV, JSON or a workbook. Default: the instance's own sheet")
      ->type_name("FILE");
  command
      ->add_option(
          "--sweep", arguments.sweeps,
          "Such as capacity=2:10, scale_demand=0.8,1.2, scale_count=2,3, shift_max_time=0,-12,-24, or for one size "
          "fixed_cost:40G=5,8")
      ->type_name("NAME=VALUES")
      ->allow_extra_args(false);
  command->add_flag("--outages", arguments.outages, "Lose each open arc in turn, and rank the scenarios by harm");
  command->add_flag("--as-built", arguments.base.as_built, "The base's open arcs and hubs are built and paid for");
  command->add_flag("--frozen", arguments.base.frozen, "Build nothing new: reroute on the base, and list what is lost");
  command
      ->add_option("--change-cost", arguments.base.change_cost,
                   "Steer the search by this charge for each arc that is opened, closed or resized")
      ->type_name("C");
  command->add_option("--base", solving.start, "The design that the base starts from")->type_name("DESIGN");
  command->add_flag("--keep-base", arguments.base.keep_base, "Compare with that design as it is")->needs("--base");
  command->add_option("--certificate", solving.certificate, "The multipliers that the base starts from")
      ->type_name("FILE");
  command->add_option("--base-time-limit", arguments.base_time_limit, "Seconds for the base. Default: as a scenario");
  add_report(*command, solving.report);
  command->add_flag("--explain", arguments.explain,
                    "Print each scenario's costs and moved loads, however many scenarios there are");
  command
      ->add_option("--tables", arguments.tables, "Write a folder for each scenario, with its instance and its design")
      ->type_name("FOLDER");
  add_output(*command, solving.output, "the comparison, as .csv, .xlsx or else JSON,");
  add_bom(*command, solving.output);
  command->add_flag("--csv", arguments.csv, "Print the comparison as CSV")->excludes("--json");
  return command;
}

CLI::App* add_export(CLI::App& app, ExportArguments& arguments) {
  CLI::App* command = add_engine(app, "export", "Write the model and a start for an exact solver", arguments.solving);
  command->get_option("--time-limit")->description("Seconds for the solve that comes first; writing is extra");
  command->add_option("--formulation", arguments.formulation, "weak, strong or tight")->capture_default_str();
  command->add_option("--solution", arguments.solution, "Hand over this design, instead of solving first")
      ->type_name("FILE");
  command->add_option("--certificate", arguments.solving.certificate, "Take the multipliers from this file")
      ->type_name("FILE");
  command->add_option("--start-for", arguments.solver, "Write a start for highs, scip, cbc, gurobi or cplex")
      ->type_name("SOLVER");
  command->add_option("--start-file", arguments.start_file, "Default: beside the model")->type_name("FILE");
  command->add_flag("--reduce", arguments.options.reduce, "Leave out what no design cheaper than the start can use");
  CLI::Option* core = command->add_flag("--core", arguments.core,
                                        "Keep only promising variables: a heuristic, which may lose the optimum");
  command->add_option("--core-size", arguments.core_size, "Arcs that a commodity keeps for each arc of its path")
      ->capture_default_str()
      ->needs(core);
  command->add_option("--max-nonzeros", arguments.options.max_nonzeros, "Refuse a larger model")->capture_default_str();
  add_output(*command, arguments.solving.output, "the model, as .mps or .lp,");
  return command;
}

CLI::App* add_check(CLI::App& app, CheckArguments& arguments) {
  CLI::App* command = app.add_subcommand("check", "Verify a design, and name every violation");
  add_instance(*command, arguments.instance);
  command
      ->add_option(
          "solution", arguments.solution,
          "A solution of ndcl or of a solver, a design's tables, or a table of routes; optional with a certificate")
      ->type_name("DESIGN");
  add_report(*command, arguments.report);
  add_against(*command, arguments.against)->needs("solution");
  command->add_option("--certificate", arguments.certificate, "Also verify the bound from this file")
      ->type_name("FILE");
  add_design_files(*command, arguments.design, arguments.output);
  add_output(*command, arguments.output, "the verdict");
  return command;
}

CLI::App* add_convert(CLI::App& app, ConvertArguments& arguments) {
  CLI::App* command = app.add_subcommand("convert", "Write an instance in another format");
  add_instance(*command, arguments.instance);
  command->add_flag("--drop-names", arguments.drop_names, "Let a .dow file lose the ids and the coordinates");
  add_output(*command, arguments.output, "the instance (.xlsx, .json, .graphml, .dow, or a folder of tables)");
  add_bom(*command, arguments.output);
  return command;
}

void add_generate(CLI::App& app, GenerateArguments& arguments) {
  CLI::App* command = app.add_subcommand("generate", "Write a test instance");
  NetworkRecipe& recipe = arguments.recipe;
  command->option_defaults()->always_capture_default();
  command->add_option("family", arguments.family)
      ->required()
      ->check(CLI::IsMember({"geometric", "grid", "random", "matching"}));
  command->add_option("--seed", recipe.seed, "For the random choices");
  command->add_option("--nodes", recipe.nodes, "The number of nodes");
  command->add_option("--degree", recipe.degree, "Arcs per node (random), or nearest neighbours (geometric)");
  command->add_option("--commodities", recipe.commodities, "The number of commodities");
  command->add_option("--capacity", recipe.capacity, "The capacity L of every arc");
  command->add_option("--max-demand", recipe.max_demand, "Demands are drawn from 1 to this");
  command->add_option("--fixed-ratio", recipe.fixed_ratio, "The mean ratio of fixed cost to unit cost");
  command->add_option("--reach", recipe.reach, "The most arcs from an origin to its destination; 0 for any");
  command->add_option("--split", arguments.split, "Write each demand as copies of this, in any format but .dow")
      ->type_name("UNIT");
  command->add_option("--triples", arguments.triples, "matching: a file with one triple 'x y z' a line")
      ->type_name("FILE");
  command->add_option("--size", arguments.size,
                      "matching: plant a perfect matching of this size; the optimum is 6 times it");
  command->add_option("--triples-per-element", arguments.triples_per_element,
                      "matching: the planted triple and its decoys");
  add_output(*command, arguments.output, "the instance");
}

/// CLI11 reads a whole number with a leading zero as octal.
void read_whole_numbers_as_decimal(CLI::App& app) {
  const auto without_zeros = [](std::string text) {
    const std::size_t first = text.find_first_not_of("+- \t");
    while (first < text.size() && text[first] == '0' && std::isdigit(static_cast<unsigned char>(text[first + 1])) != 0)
      text.erase(first, 1);
    return text;
  };
  for (CLI::App* command : app.get_subcommands({})) {
    for (CLI::Option* option : command->get_options()) {
      if (option->get_type_name() == "INT" || option->get_type_name() == "UINT") option->transform(without_zeros);
    }
  }
}

int run(int argc, char** argv) {
  SolveArguments solving;
  solving.options.started = std::chrono::steady_clock::now();
  ExportArguments exporting{.solving = solving};
  WhatIfArguments asking{.solving = solving};
  CheckArguments checking;
  ConvertArguments converting;
  GenerateArguments generating;
  CLI::App app("Fixed-charge network design: a checked design and a proven gap.", "ndcl");
  app.set_version_flag("--version", "ndcl " NDCL_VERSION);
  app.require_subcommand(1);
  CLI::App* solve = add_solver(app, "solve", "Find a design, a lower bound and the gap", solving);
  add_design_files(*solve, solving.design, solving.output);
  add_against(*solve, solving.against);
  CLI::App* bound = add_solver(app, "bound", "Find the lower bound alone", solving);
  bound->remove_option(bound->get_option("--save-every"));
  const CLI::App* what_if = add_what_if(app, asking);
  const CLI::App* export_model = add_export(app, exporting);
  const CLI::App* check = add_check(app, checking);
  const CLI::App* convert = add_convert(app, converting);
  add_generate(app, generating);
  read_whole_numbers_as_decimal(app);
  try {
    app.parse(argc, argv);
  } catch (const CLI::ParseError& error) {
    return app.exit(error) == 0 ? exit_code::done : exit_code::bad_input;
  }
  solving.bound_only = bound->parsed();
  if (solve->parsed() || bound->parsed()) return run_solve(solving);
  if (what_if->parsed()) return run_what_if(asking);
  if (export_model->parsed()) return run_export(exporting);
  if (convert->parsed()) return run_convert(converting);
  return check->parsed() ? run_check(checking) : run_generate(generating);
}

int fail(int code, const char* kind, const char* message) {
  try {
    tell(std::string("ndcl: ") + kind + ": " + message + "\n");
  } catch (const std::bad_alloc&) {
    std::fputs("ndcl: error: out of memory\n", stderr);
  }
  return code;
}

}  // namespace
}  // namespace ndcl::cli

int main(int argc, char** argv) {
  using namespace ndcl::cli;
  std::signal(SIGPIPE, SIG_IGN);  // A closed pipe must not cost the user the output file.
  try {
    return run(argc, argv);
  } catch (const ndcl::InputError& error) {
    return fail(exit_code::bad_input, "error", error.what());
  } catch (const ndcl::OutputError& error) {
    return fail(exit_code::bad_input, "error", error.what());
  } catch (const std::bad_alloc&) {
    return fail(exit_code::internal_error, "error", "out of memory");
  } catch (const std::exception& error) {
    return fail(exit_code::internal_error, "internal error", error.what());
  }
}

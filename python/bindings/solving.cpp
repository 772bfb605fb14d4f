#include "bindings.hpp"
#include "job.hpp"
#include "ndcl/appraisal.hpp"
#include "ndcl/check.hpp"
#include "ndcl/errors.hpp"
#include "ndcl/io.hpp"
#include "ndcl/report.hpp"
#include "ndcl/split.hpp"
#include "ndcl/usage.hpp"

namespace ndcl::python {
namespace {

std::unique_ptr<Job> make_job(double time_limit, double gap, std::optional<std::int64_t> iterations, int threads,
                              std::uint64_t seed, const std::optional<std::string>& cuts, const Solution* start,
                              bool certificate, bool branch, bool statistics) {
  auto job = std::make_unique<Job>();
  job->options = {time_limit, gap, iterations, threads, seed, {}, {}, certificate, {}, &job->stop};
  job->options.branch = branch;
  job->options.statistics = statistics;
  if (cuts) job->options.cuts = parse_cut_families(*cuts);
  if (start != nullptr) job->options.start = start->design;
  validate(job->options);
  return job;
}

std::optional<Solution> best_of(const Job& job, const Instance& instance) {
  return job.best ? std::optional(solution_of(instance, *job.best)) : std::nullopt;
}

/// What a solution file leaves out.
using Extras = std::tuple<std::optional<std::string>, std::vector<Job::Point>, std::vector<double>>;

Extras extras_of(const Solution& solution) {
  std::vector<Job::Point> history;
  history.reserve(solution.history.size());
  for (const Progress& point : solution.history) history.emplace_back(point.seconds, point.cost, point.lower_bound);
  return {solution.certificate ? std::optional(to_json(*solution.certificate)) : std::nullopt, history,
          solution.arc_worths};
}

void add_extras(Solution& solution, const Extras& extras) {
  const auto& [certificate, history, worths] = extras;
  if (certificate) solution.certificate = parse_certificate(*certificate, "the certificate");
  for (const auto& [seconds, cost, bound] : history) solution.history.push_back({seconds, cost, bound});
  solution.arc_worths = worths;
}

/// By route: its time, and that of its backup.
std::vector<std::pair<double, double>> route_times(const Instance& instance, const Solution& solution) {
  if (!solution.design) return {};
  const std::vector<Route>& routes = solution.design->routes;
  std::vector<std::pair<double, double>> times(routes.size());
  std::ranges::transform(routes, times.begin(), [&](const Route& route) {
    return std::pair(time_of(instance, route), time_of(instance, route.on_backup()));
  });
  return times;
}

/// By open arc: the empty units and their cost, the second load, and whether that fills it. Empty without vehicles.
std::vector<std::tuple<std::int64_t, double, double, bool>> vehicle_usage(const Instance& instance,
                                                                          const Solution& solution) {
  if (!solution.design || !instance.has_vehicle_rules()) return {};
  std::vector<std::tuple<std::int64_t, double, double, bool>> rows;
  for (const ArcUsage& used : usage_of(instance, *solution.design))
    rows.emplace_back(used.empty_units, used.empty_cost, used.second_load, used.is_filled_by_second());
  return rows;
}

const Design& design_of(const Solution& solution) {
  if (!solution.design) throw InputError("this result has no design");
  return *solution.design;
}

/// With its warnings.
std::pair<std::string, std::vector<std::string>> geojson_of(const Instance& instance, const Solution& solution) {
  std::vector<std::string> warnings;
  std::string text =
      to_geojson(instance, design_of(solution), [&](const std::string& warning) { warnings.push_back(warning); });
  return {std::move(text), std::move(warnings)};
}

/// Returns its warnings.
std::vector<std::string> write_tables_of(const std::filesystem::path& path, const Instance& instance,
                                         const Solution& solution, bool bom) {
  std::vector<std::string> warnings;
  write_solution_tables(path, instance, solution,
                        {.bom = bom, .on_warning = [&](const std::string& warning) { warnings.push_back(warning); }});
  return warnings;
}

using Stated = std::pair<Solution, std::vector<std::string>>;

Stated with_unknown_ids(SolutionFile file) { return {std::move(file.solution), std::move(file.unknown_ids)}; }

/// With its warnings.
std::pair<Stated, std::vector<std::string>> read_stated(const std::filesystem::path& file, const Instance& instance) {
  std::vector<std::string> warnings;
  const ReadOptions options{.on_warning = [&](const std::string& warning) { warnings.push_back(warning); }};
  Stated stated = with_unknown_ids(read_solution_with(file, instance, options));
  return {std::move(stated), std::move(warnings)};
}

/// A design that was read from a file may be invalid, or lack its costs.
Solution to_be_shown(const Instance& instance, const Solution& solution) {
  if (!solution.design) return solution;
  Solution appraised = appraise(instance, *solution.design);
  return solution.fixed_cost && appraised.broken_rules.empty() ? solution : appraised;
}

std::string page_of(const Instance& instance, const Solution& solution, std::string_view title, const Solution* against,
                    std::string_view against_name) {
  const Solution shown = to_be_shown(instance, solution);
  if (against == nullptr) return to_html(instance, shown, title);
  const Solution before = appraise(instance, in_split_copies(instance, design_of(*against)));
  return two_designs_html(instance, before, against_name, compare_designs(instance, before, shown, "this design"),
                          title);
}

}  // namespace

void bind_solving(py::module_& module) {
  py::class_<Solution>(module, "Solution").def("extras", &extras_of, WithoutGil()).def("add_extras", &add_extras);
  py::class_<Job>(module, "Job")
      .def(py::init(&make_job))
      .def("watch", &Job::watch)
      .def("keep_designs", &Job::keep_designs)
      .def("best", &best_of)
      .def("take_progress", &Job::take_progress)
      .def("stop", [](Job& job) { job.stop = true; });
  module.def(
      "solve", [](const Instance& instance, const Job& job) { return solve(instance, job.options); }, WithoutGil());
  module.def(
      "bound", [](const Instance& instance, const Job& job) { return bound(instance, job.options); }, WithoutGil());
  module.def(
      "check",
      [](const Instance& instance, Solution solution, bool proof) {
        if (!proof) solution.certificate.reset();
        const CheckReport report = check(instance, solution);
        return std::pair(report.violations, solution.design ? std::optional(report.cost()) : std::nullopt);
      },
      WithoutGil());
  module.def(
      "split_hint",
      [](const Instance& instance, const Solution& solution) {
        return solution.design ? split_hint(instance, *solution.design) : std::nullopt;
      },
      WithoutGil());
  module.def("route_times", &route_times, WithoutGil());
  module.def("vehicle_usage", &vehicle_usage, WithoutGil());
  module.def("to_json", py::overload_cast<const Instance&, const Solution&>(&to_json), WithoutGil());
  module.def("to_geojson", &geojson_of, WithoutGil());
  module.def("write_design_tables", &write_tables_of, WithoutGil());
  module.def("to_html", &page_of, WithoutGil());
  module.def(
      "parse_solution",
      [](std::string text, std::string name, const Instance& instance) {
        return with_unknown_ids(parse_solution(std::move(text), std::move(name), instance));
      },
      WithoutGil());
  module.def("read_solution", &read_stated, WithoutGil());
}

}  // namespace ndcl::python

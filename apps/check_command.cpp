#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include <algorithm>
#include <span>

#include "commands.hpp"
#include "console.hpp"
#include "ndcl/appraisal.hpp"
#include "ndcl/check.hpp"
#include "ndcl/errors.hpp"
#include "ndcl/split.hpp"
#include "ndcl/usage.hpp"
#include "other_design.hpp"
#include "summary.hpp"

namespace ndcl::cli {
namespace {

using OrderedJson = nlohmann::ordered_json;

std::string describe_walk(const Instance& instance, const Route& route) {
  std::string nodes;
  std::string arcs;
  for (const RouteStep& step : steps_of(instance, route)) {
    nodes += (arcs.empty() ? instance.nodes()[step.from].id : "") + " > " + instance.nodes()[step.to].id;
    arcs += " " + instance.arcs()[step.arc].id;
  }
  return fmt::format("{}, on arcs{}", nodes, arcs);
}

/// A solver's file speaks of indices, so its routes are shown in the user's ids.
std::string describe_routes(const Instance& instance, const SolutionFile& stated) {
  constexpr std::size_t most_shown = 20;
  const std::vector<Route>& routes = stated.solution.design->routes;
  std::string text;
  for (const Route& route : std::span(routes).first(std::min(most_shown, routes.size()))) {
    const std::string backup = route.backup.empty() ? "" : "; backup " + describe_walk(instance, route.on_backup());
    text += plain_text(fmt::format("commodity {}{}: {}{}", instance.commodities()[route.commodity].id,
                                   route.count > 1 ? fmt::format(" ({} copies)", route.count) : "",
                                   describe_walk(instance, route), backup)) +
            "\n";
  }
  if (routes.size() > most_shown)
    text += fmt::format("and {} more; -o or --json gives all\n", routes.size() - most_shown);
  if (stated.cancelled_cycles > 0) text += fmt::format("cycles cancelled: {}\n", stated.cancelled_cycles);
  return text;
}

std::string describe(const Instance& instance, const Solution& solution, const CheckReport& report) {
  std::string text;
  for (const std::string& violation : report.violations) text += fmt::format("violation: {}\n", plain_text(violation));
  if (!report.valid()) return text + fmt::format("invalid; violations: {}\n", report.violations.size());
  if (solution.design) {
    Solution priced{.cost = report.cost(), .fixed_cost = report.fixed_cost, .routing_cost = report.routing_cost};
    if (instance.has_hubs()) priced.hub_cost = report.hub_cost;
    if (instance.has_optional_demand()) priced.unserved_cost = report.unserved_cost;
    text +=
        fmt::format("valid design: cost {}\n{}", describe_cost(priced), describe_services(instance, *solution.design));
  }
  if (!solution.certificate)
    return text + (solution.lower_bound ? "the lower bound is not verified without --certificate\n" : "");
  const std::optional<double> bound = report.certified_bound;
  return text + (bound ? fmt::format("valid certificate: lower bound {}\n", readable(bound))
                       : "valid certificate: the instance is infeasible\n");
}

/// All parts of the cost, with the hubs and the unserved commodities. The design need not be valid.
void add_services(OrderedJson& verdict, const Instance& instance, const Design& design, const CheckReport& report) {
  verdict["version"] = 2;
  verdict["fixed_cost"] = report.fixed_cost;
  verdict["routing_cost"] = report.routing_cost;
  if (instance.has_hubs()) {
    verdict["hub_cost"] = report.hub_cost;
    OrderedJson& hubs = verdict["open_hubs"] = OrderedJson::array();
    for (const HubUsage& hub : open_hubs(instance, design))
      hubs.push_back({{"node", instance.nodes()[hub.node].id}, {"load", hub.load}, {"cost", hub.cost}});
  }
  if (instance.has_optional_demand()) {
    verdict["unserved_cost"] = report.unserved_cost;
    OrderedJson& unserved = verdict["unserved"] = OrderedJson::array();
    for (const Unserved& one : unserved_of(instance, design))
      unserved.push_back(
          {{"commodity", instance.commodities()[one.commodity].id}, {"count", one.count}, {"cost", one.cost}});
  }
}

std::string verdict_json(const Instance& instance, const SolutionFile& stated, const CheckReport& report) {
  const Solution& solution = stated.solution;
  const bool certified = report.valid() && solution.certificate;
  OrderedJson verdict = {
      {"format", "ndcl-check"},
      {"version", 1},
      {"valid", report.valid()},
      {"cost", solution.design ? OrderedJson(report.cost()) : OrderedJson()},
      {"certified_bound", certified && report.certified_bound ? OrderedJson(*report.certified_bound) : OrderedJson()},
      {"certified_infeasible", certified && !solution.certificate->lower_bound},
      {"violations", report.violations}};
  if (stated.from_solver) {
    const OrderedJson design = OrderedJson::parse(to_json(instance, solution));
    verdict["version"] = design["version"];
    verdict["cancelled_cycles"] = stated.cancelled_cycles;
    for (const char* key : {"open_arcs", "routes"}) verdict[key] = design[key];
  }
  if (solution.design && (instance.has_hubs() || instance.has_optional_demand()))
    add_services(verdict, instance, *solution.design, report);
  return verdict.dump(2, ' ', false, OrderedJson::error_handler_t::replace) + "\n";
}

/// The design as far as the instance knows it, with no claim that the check has not verified.
Solution as_verified(const Instance& instance, const Solution& stated, const CheckReport& report) {
  Solution solution = stated.design ? appraise(instance, *stated.design) : Solution{};
  solution.broken_rules = report.violations;
  if (!report.valid()) solution.status = Status::unknown;
  if (!report.valid() || !stated.certificate) return solution;
  solution.lower_bound = report.certified_bound;
  if (!report.certified_bound) solution.status = Status::infeasible;
  if (stated.status == Status::optimal) solution.status = Status::optimal;
  return solution;
}

}  // namespace

int run_check(const CheckArguments& arguments) {
  if (!arguments.solution && !arguments.certificate)
    throw InputError("check needs a solution, a --certificate, or both");
  require_outputs(
      arguments.design.files({arguments.output.file, arguments.report}),
      arguments.instance.files(files_of_solutions({arguments.solution, arguments.against}, {arguments.certificate})));
  const Instance instance = arguments.instance.read();
  arguments.design.require_suitable(instance, arguments.instance.path);
  SolutionFile stated =
      arguments.solution ? arguments.instance.read_solution(*arguments.solution, instance) : SolutionFile{};
  const OtherDesign other(arguments.against, instance, arguments.instance);
  if (arguments.certificate) stated.solution.certificate = read_certificate(*arguments.certificate);
  CheckReport report = check(instance, stated.solution);
  report.violations.insert(report.violations.begin(), stated.unknown_ids.begin(), stated.unknown_ids.end());
  if (!report.valid() && stated.solution.design) {
    if (const auto hint = split_hint(instance, *stated.solution.design)) warn(*hint);
  }

  const std::string json = verdict_json(instance, stated, report);
  Delivery delivery;
  if (arguments.output.file) delivery.write_text(*arguments.output.file, json);
  const bool is_shown = arguments.design.tables || arguments.design.geojson || arguments.report || arguments.against;
  const Solution verified = is_shown ? as_verified(instance, stated.solution, report) : Solution{};
  arguments.design.deliver(&instance, report.valid() ? verified : Solution{}, arguments.output.write_options(),
                           delivery);
  if (arguments.report)
    delivery.write_text(*arguments.report, other.report(verified, last_name_of(arguments.solution.value_or("."))));
  const std::string routes = stated.from_solver ? describe_routes(instance, stated) : "";
  delivery.print(
      arguments.output.json ? json : routes + describe(instance, stated.solution, report) + other.describe(verified));
  return delivery.exit_code(report.valid() ? exit_code::done : exit_code::violation);
}

}  // namespace ndcl::cli

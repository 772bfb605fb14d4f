#include "ndcl/report.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <span>
#include <utility>

#include "io/json_file.hpp"

#include "model/validity.hpp"
#include "ndcl/appraisal.hpp"
#include "ndcl/usage.hpp"
#include "report/layout.hpp"
#include "report/page.hpp"
#include "report/rows.hpp"

namespace ndcl {
namespace {

/// What the instance adds to an earlier one, or has otherwise.
std::string network_fields(const Instance& instance, const Instance& before, const InstanceRows& earlier) {
  const InstanceRows rows(instance);
  return fmt::format(
      R"("links":{},"sites":{},"limits":{},"trees":{},"nodes":{},"arcs":{},"commodities":{})",
      differing(rows.links, earlier.links), differing(rows.sites, earlier.sites),
      differing(rows.limits, earlier.limits), differing(rows.trees, earlier.trees),
      json_list(std::span(instance.nodes()).subspan(before.node_count()),
                [](const Node& node) { return json_string(node.id); }),
      json_list(std::span(instance.arcs()).subspan(before.arc_count()),
                [](const Arc& arc) { return fmt::format("[{},{},{}]", json_string(arc.id), arc.tail, arc.head); }),
      json_list(std::span(instance.commodities()).subspan(before.commodity_count()), [](const Commodity& item) {
        return fmt::format("[{},{},{}]", json_string(item.id), item.origin, item.destination);
      }));
}

std::string solution_fields(const Solution& solution, const DesignRows& rows, const DesignRows& before) {
  const auto patch = [&](PageRows DesignRows::*table) {
    return solution.design ? differing(rows.*table, before.*table) : "null";
  };
  return fmt::format(
      R"("status":"{}","reason":{},"cost":{},"bound":{},"parts":[{},{},{},{}],"seconds":{},"open":{},"routes":{},)"
      R"("hubs":{},"unserved":{},"overloads":{},"broken":{})",
      to_string(solution.status), json_string(solution.reason), json_number(solution.cost),
      json_number(solution.lower_bound), json_number(solution.fixed_cost), json_number(solution.routing_cost),
      json_number(solution.hub_cost), json_number(solution.unserved_cost), solution.seconds, patch(&DesignRows::arcs),
      patch(&DesignRows::routes), patch(&DesignRows::hubs), patch(&DesignRows::unserved),
      json_list(solution.overloads,
                [](const Overload& one) { return fmt::format("[{},{},{}]", one.arc, one.excess, one.node); }),
      json_list(solution.broken_rules, [](const std::string& rule) { return json_string(rule); }));
}

/// Null without a valid design.
std::string bottlenecks_json(const Instance& instance, const Solution& solution) {
  if (!solution.design || !is_valid(instance, *solution.design)) return "null";
  return json_list(bottlenecks_of(instance, *solution.design), [](const Bottleneck& one) {
    return fmt::format("[{},{},{},{}]", one.arc, one.node, one.commodity, json_number(one.saving));
  });
}

/// What is changed and to which value, if the scenario could be one of a sweep: it has one change, with a number.
std::string swept_json(const Scenario& scenario) {
  if (scenario.changes.size() != 1) return "null";
  Change change = scenario.changes.front();
  const std::optional<double> value = std::exchange(change.value, std::nullopt);
  if (!value || std::isinf(*value)) return "null";
  if (change.target == "*") change.target.clear();
  return fmt::format("[{},{}]", json_string(to_string(change)), *value);
}

/// The base, of which a scenario states only what differs.
struct PageBase {
  const Instance& instance;
  const Solution& solution;
  std::span<const int> paid_hubs{};
  InstanceRows network{instance};
  DesignRows design{instance, solution, paid_hubs};
};

/// `instance` is the outcome's.
std::string scenario_json(const PageBase& base, const Instance& instance, const Outcome& outcome) {
  return fmt::format(
      R"({{"name":{},"changes":{},"swept":{},{},{},"change":{},"least":{},"most":{},"effect":"{}","opened":[{}],"closed":[{}],)"
      R"("resized":[{}],"rerouted":[{}],"openedHubs":[{}],"closedHubs":[{}],"newlyUnserved":[{}],"newlyServed":[{}],"lost":{}}})",
      json_string(outcome.scenario.name),
      json_list(outcome.scenario.changes, [](const Change& change) { return json_string(to_string(change)); }),
      swept_json(outcome.scenario), network_fields(instance, base.instance, base.network),
      solution_fields(outcome.solution, {instance, outcome.solution, base.paid_hubs}, base.design),
      json_number(outcome.change), json_number(outcome.least_change), json_number(outcome.most_change),
      outcome.effect(), fmt::join(outcome.opened, ","), fmt::join(outcome.closed, ","), fmt::join(outcome.resized, ","),
      fmt::join(outcome.rerouted, ","), fmt::join(outcome.opened_hubs, ","), fmt::join(outcome.closed_hubs, ","),
      fmt::join(outcome.newly_unserved, ","), fmt::join(outcome.newly_served, ","), outcome.lost_demand);
}

std::string point_json(Position at) { return fmt::format("[{:.9g},{:.9g}]", at.x, at.y); }

/// [arc, points] for each arc with a line of its own.
std::string lines_json(const Instance& instance, const MapLayout& layout) {
  PageRows lines;
  for (int arc = 0; layout.given && arc < instance.arc_count(); ++arc) {
    if (const std::span<const Position> line = instance.geography().line_of(arc); !line.empty())
      lines[arc] = json_list(line, [&](Position at) { return point_json({at.x * layout.x_scale, at.y}); });
  }
  return differing(lines, {});
}

// Users' text reaches the page only as JSON, in which no '<' is left to end the element.
// The history and the bottlenecks are those of `subject`.
std::string page(const PageBase& base, const Solution& subject, std::string_view title, const std::string& study,
                 bool is_paid = false) {
  const Instance& instance = base.instance;
  const Solution& solution = base.solution;
  const MapLayout layout = lay_out(instance, solution.design);
  const std::string data = fmt::format(
      R"({{"title":{},{},"positions":{},"lines":{},"given":{},"base":{{{}}},"history":{},"bottlenecks":{},"study":{}}})",
      json_string(title), network_fields(instance, {{}, {}, {}}, {}), json_list(layout.positions, point_json),
      lines_json(instance, layout), layout.given, solution_fields(solution, base.design, {}),
      json_list(subject.history,
                [](const Progress& point) {
                  return fmt::format("[{:.4g},{},{}]", point.seconds, json_number(point.cost),
                                     json_number(point.lower_bound));
                }),
      is_paid ? "null" : bottlenecks_json(instance, subject), study);
  std::string text =
      fmt::format("{}<style>\n{}</style>\n<script id=\"data\" type=\"application/json\">", page_markup, page_style);
  for (const char letter : data) text += letter == '<' ? std::string_view("\\u003c") : std::string_view(&letter, 1);
  return text + "</script>\n<script>\n" + page_script + "</script>\n";
}

}  // namespace

std::string to_html(const Instance& instance, const Solution& solution, std::string_view title) {
  return page({instance, solution}, solution, title, "null");
}

std::string two_designs_html(const Instance& instance, const Solution& before, std::string_view before_name,
                             const Outcome& after, std::string_view title) {
  const PageBase base{instance, before};
  return page(base, after.solution, title,
              fmt::format(R"({{"scenarios":[{}],"before":{}}})", scenario_json(base, instance, after),
                          json_string(before_name)));
}

std::string to_html(const Instance& instance, const Comparison& comparison, std::string_view title) {
  const PageBase base{instance, comparison.base, comparison.paid_hubs};
  return page(
      base, comparison.base, title,
      fmt::format(R"({{"scenarios":{},"pending":{},"improvedBy":{},"paid":{},"given":{}}})",
                  json_list(comparison.outcomes,
                            [&](const Outcome& one) { return scenario_json(base, instance_of(instance, one), one); }),
                  comparison.pending.size(), comparison.improved_by ? json_string(*comparison.improved_by) : "null",
                  json_number(comparison.paid_cost), json_number(comparison.given_cost)),
      comparison.paid_cost.has_value());
}

}  // namespace ndcl

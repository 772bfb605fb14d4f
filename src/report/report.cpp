#include "ndcl/report.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <map>
#include <span>

#include "io/json_file.hpp"
#include "model/design_cost.hpp"
#include "model/worth_unit.hpp"
#include "ndcl/usage.hpp"
#include "report/layout.hpp"
#include "report/page.hpp"

namespace ndcl {
namespace {

constexpr std::size_t most_bottlenecks = 12;
constexpr double nearly_full = 0.85;

/// The units, the load and the capacity. An arc that is not plain adds the load that must fit, the load from its head
/// to its tail, and its units by size.
std::string open_arc_row(const Arc& arc, const OpenArc& open, const ArcUsage& used) {
  const std::string plain = fmt::format("{},{},{}", open.units, used.load, json_number(used.capacity));
  if (arc.is_plain()) return "[" + plain + "]";
  return fmt::format("[{},{},{},{}]", plain, used.peak_load, used.backward_load,
                     json_list(arc.sizes ? built_sizes(open) : std::vector<BuiltSize>{}, [&](const BuiltSize& built) {
                       return fmt::format("[{},{}]", json_string(arc.sizes->at(built.size).id), built.units);
                     }));
}

/// The rows of a design as the page reads them, by arc and by commodity.
struct DesignRows {
  DesignRows(const Instance& instance, const Solution& solution) {
    if (!solution.design) return;
    const std::vector<ArcUsage> usage = usage_of(instance, *solution.design);
    for (std::size_t at = 0; at < usage.size(); ++at) {
      const OpenArc& open = solution.design->open_arcs[at];
      arcs[open.arc] = open_arc_row(instance.arcs()[open.arc], open, usage[at]);
    }
    std::map<int, std::vector<std::string>> paths;
    for (const Route& route : solution.design->routes)
      paths[route.commodity].push_back(fmt::format("[{},[{}]]", route.count, fmt::join(route.arcs, ",")));
    for (auto& [commodity, list] : paths) {
      std::ranges::sort(list);
      routes[commodity] = fmt::format("[{}]", fmt::join(list, ","));
    }
  }

  std::map<int, std::string> arcs;
  std::map<int, std::string> routes;
};

/// Only what differs from `before`, so that a thousand scenarios stay small. Null takes a row away.
std::string differing(const std::map<int, std::string>& rows, const std::map<int, std::string>& before) {
  std::vector<std::string> entries;
  for (const auto& [index, row] : rows) {
    if (!before.contains(index) || before.at(index) != row) entries.push_back(fmt::format("[{},{}]", index, row));
  }
  for (const auto& [index, row] : before) {
    if (!rows.contains(index)) entries.push_back(fmt::format("[{},null]", index));
  }
  return fmt::format("[{}]", fmt::join(entries, ","));
}

/// By arc: the direction and the existing capacity of those that have either.
std::map<int, std::string> link_rows(const Instance& instance) {
  std::map<int, std::string> rows;
  for (int index = 0; index < instance.arc_count(); ++index) {
    const Arc& arc = instance.arcs()[index];
    if (arc.is_two_way() || arc.existing_capacity > 0)
      rows[index] = fmt::format(R"(["{}",{}])", to_string(arc.direction), json_number(arc.existing_capacity));
  }
  return rows;
}

/// What the instance adds to an earlier one, or has otherwise.
std::string network_fields(const Instance& instance, const Instance& before) {
  return fmt::format(
      R"("links":{},"nodes":{},"arcs":{},"commodities":{})", differing(link_rows(instance), link_rows(before)),
      json_list(std::span(instance.nodes()).subspan(before.node_count()),
                [](const Node& node) { return json_string(node.id); }),
      json_list(std::span(instance.arcs()).subspan(before.arc_count()),
                [](const Arc& arc) { return fmt::format("[{},{},{}]", json_string(arc.id), arc.tail, arc.head); }),
      json_list(std::span(instance.commodities()).subspan(before.commodity_count()), [](const Commodity& item) {
        return fmt::format("[{},{},{}]", json_string(item.id), item.origin, item.destination);
      }));
}

std::string solution_fields(const Instance& instance, const Solution& solution, const DesignRows& before) {
  const DesignRows rows(instance, solution);
  return fmt::format(
      R"("status":"{}","reason":{},"cost":{},"bound":{},"fixed":{},"routing":{},"seconds":{},"open":{},"routes":{},)"
      R"("overloads":{})",
      to_string(solution.status), json_string(solution.reason), json_number(solution.cost),
      json_number(solution.lower_bound), json_number(solution.fixed_cost), json_number(solution.routing_cost),
      solution.seconds, solution.design ? differing(rows.arcs, before.arcs) : "null",
      solution.design ? differing(rows.routes, before.routes) : "null",
      json_list(solution.overloads, [](const Overload& one) { return fmt::format("[{},{}]", one.arc, one.excess); }));
}

/// The nearly full arcs, by what one more unit is worth beyond its cost, and then by their price.
std::string bottlenecks_json(const Instance& instance, const Solution& solution) {
  std::vector<std::tuple<double, double, int>> ranked;
  const std::vector<ArcUsage> usage = solution.design ? usage_of(instance, *solution.design) : std::vector<ArcUsage>{};
  for (std::size_t at = 0; solution.design && at < usage.size(); ++at) {
    const int arc = solution.design->open_arcs[at].arc;
    if (arc >= std::ssize(solution.arc_worths) || usage[at].capacity == 0 ||
        usage[at].peak_load < nearly_full * usage[at].capacity)
      continue;
    const Size unit = worth_unit(instance, arc);
    const double worth = solution.arc_worths[arc];
    // Among several sizes, that unit is none that could be built.
    const bool gains = !instance.arcs()[arc].sizes && worth > 1.01 * unit.fixed_cost;
    ranked.emplace_back(gains ? worth - unit.fixed_cost : 0, std::max(0.0, worth) / unit.capacity, arc);
  }
  std::ranges::sort(ranked, std::greater<>());
  ranked.resize(std::min(ranked.size(), most_bottlenecks));
  return json_list(ranked, [](const auto& entry) {
    return fmt::format("[{},{},{}]", std::get<2>(entry), json_number(std::get<1>(entry)),
                       json_number(std::get<0>(entry)));
  });
}

std::string scenario_json(const Instance& base, const DesignRows& before, const Outcome& outcome) {
  const Instance instance = changed_instance(base, outcome.scenario);
  return fmt::format(
      R"({{"name":{},"changes":{},{},{},"change":{},"least":{},"most":{},"effect":"{}","opened":[{}],"closed":[{}],)"
      R"("resized":[{}],"rerouted":[{}]}})",
      json_string(outcome.scenario.name),
      json_list(outcome.scenario.changes, [](const Change& change) { return json_string(to_string(change)); }),
      network_fields(instance, base), solution_fields(instance, outcome.solution, before), json_number(outcome.change),
      json_number(outcome.least_change), json_number(outcome.most_change), outcome.effect(),
      fmt::join(outcome.opened, ","), fmt::join(outcome.closed, ","), fmt::join(outcome.resized, ","),
      fmt::join(outcome.rerouted, ","));
}

// Users' text reaches the page only as JSON, in which no '<' is left to end the element.
std::string page(const Instance& instance, const Solution& solution, std::string_view title, const std::string& study) {
  const Layout layout = lay_out(instance, solution.design);
  const std::string data = fmt::format(
      R"({{"title":{},{},"positions":{},"given":{},"base":{{{}}},"history":{},"bottlenecks":{},"study":{}}})",
      json_string(title), network_fields(instance, {{}, {}, {}}),
      json_list(layout.positions, [](const Position& at) { return fmt::format("[{:.9g},{:.9g}]", at.x, at.y); }),
      layout.given, solution_fields(instance, solution, {instance, {}}),
      json_list(solution.history,
                [](const Progress& point) {
                  return fmt::format("[{:.4g},{},{}]", point.seconds, json_number(point.cost),
                                     json_number(point.lower_bound));
                }),
      bottlenecks_json(instance, solution), study);
  std::string text =
      fmt::format("{}<style>\n{}</style>\n<script id=\"data\" type=\"application/json\">", page_markup, page_style);
  for (const char letter : data) text += letter == '<' ? std::string_view("\\u003c") : std::string_view(&letter, 1);
  return text + "</script>\n<script>\n" + page_script + "</script>\n";
}

}  // namespace

std::string to_html(const Instance& instance, const Solution& solution, std::string_view title) {
  return page(instance, solution, title, "null");
}

std::string to_html(const Instance& instance, const Comparison& comparison, std::string_view title) {
  const DesignRows before(instance, comparison.base);
  return page(
      instance, comparison.base, title,
      fmt::format(
          R"({{"scenarios":{},"pending":{},"improvedBy":{},"paid":{}}})",
          json_list(comparison.outcomes, [&](const Outcome& one) { return scenario_json(instance, before, one); }),
          comparison.pending.size(), comparison.improved_by ? json_string(*comparison.improved_by) : "null",
          json_number(comparison.paid_cost)));
}

}  // namespace ndcl

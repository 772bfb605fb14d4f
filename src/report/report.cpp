#include "ndcl/report.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <map>
#include <span>

#include "io/json_file.hpp"
#include "report/layout.hpp"
#include "report/page.hpp"

namespace ndcl {
namespace {

constexpr std::size_t most_bottlenecks = 12;
constexpr double nearly_full = 0.85;

/// The rows of a design as the page reads them, by arc and by commodity.
struct DesignRows {
  DesignRows(const Instance& instance, const Solution& solution) {
    if (!solution.design) return;
    for (const OpenArc& open : solution.design->open_arcs) {
      arcs[open.arc] =
          fmt::format("[{},{},{}]", open.units, open.load.value_or(0),
                      json_number(instance.arcs().at(open.arc).capacity * static_cast<double>(open.units)));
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

/// From these rows on.
std::string network_fields(const Instance& instance, int nodes, int arcs, int commodities) {
  return fmt::format(
      R"("nodes":{},"arcs":{},"commodities":{})",
      json_list(std::span(instance.nodes()).subspan(nodes), [](const Node& node) { return json_string(node.id); }),
      json_list(std::span(instance.arcs()).subspan(arcs),
                [](const Arc& arc) { return fmt::format("[{},{},{}]", json_string(arc.id), arc.tail, arc.head); }),
      json_list(std::span(instance.commodities()).subspan(commodities), [](const Commodity& item) {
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
  for (std::size_t at = 0; solution.design && at < solution.design->open_arcs.size(); ++at) {
    const OpenArc& open = solution.design->open_arcs[at];
    const Arc& arc = instance.arcs().at(open.arc);
    if (open.arc >= std::ssize(solution.arc_worths) || arc.capacity == 0) continue;
    const double worth = solution.arc_worths[open.arc];
    const double premium = worth > 1.01 * arc.fixed_cost ? worth - arc.fixed_cost : 0;
    if (open.load >= nearly_full * arc.capacity * static_cast<double>(open.units))
      ranked.emplace_back(premium, std::max(0.0, worth) / arc.capacity, open.arc);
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
      network_fields(instance, base.node_count(), base.arc_count(), base.commodity_count()),
      solution_fields(instance, outcome.solution, before), json_number(outcome.change),
      json_number(outcome.least_change), json_number(outcome.most_change), outcome.effect(),
      fmt::join(outcome.opened, ","), fmt::join(outcome.closed, ","), fmt::join(outcome.resized, ","),
      fmt::join(outcome.rerouted, ","));
}

// Users' text reaches the page only as JSON, in which no '<' is left to end the element.
std::string page(const Instance& instance, const Solution& solution, std::string_view title, const std::string& study) {
  const Layout layout = lay_out(instance, solution.design);
  const std::string data = fmt::format(
      R"({{"title":{},{},"positions":{},"given":{},"base":{{{}}},"history":{},"bottlenecks":{},"study":{}}})",
      json_string(title), network_fields(instance, 0, 0, 0),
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

#include <fmt/format.h>

#include <algorithm>
#include <iterator>
#include <unordered_map>
#include <utility>

#include "io/embedded.hpp"
#include "io/solver_file.hpp"
#include "io/text_file.hpp"
#include "model/design_cost.hpp"
#include "model/numbers/decimal.hpp"
#include "ndcl/errors.hpp"
#include "ndcl/io.hpp"
#include "ndcl/usage.hpp"
#include "rules/protection/model/walks.hpp"

namespace ndcl {
namespace {

constexpr std::string_view solution_format = "ndcl-solution";
constexpr int extended_version = 2;    // With sizes, hubs or optional demand.
constexpr int version_with_rules = 3;  // It names broken rules, or has a backup.
constexpr const char* no_design = "  \"open_arcs\": null,\n  \"routes\": null\n}\n";

/// Finds rows by the user's ids, and notes each unknown id once.
class IdIndex {
 public:
  template <class Item>
  IdIndex(const std::vector<Item>& items, const char* kind, std::vector<std::string>& unknown)
      : kind_(kind), unknown_(unknown) {
    rows_.reserve(items.size());
    for (int row = 0; row < std::ssize(items); ++row) rows_.emplace(items[row].id, row);
  }

  int row(const JsonValue& id) {
    const auto [found, added] = rows_.try_emplace(id.text(), -1);
    if (added) unknown_.push_back(fmt::format("the instance has no {} {}", kind_, excerpt(found->first)));
    return found->second;
  }

 private:
  std::unordered_map<std::string, int> rows_;
  const char* kind_;
  std::vector<std::string>& unknown_;
};

template <class Enum>
Enum parse_name(const JsonValue& value, Enum last) {
  for (int index = 0; index <= static_cast<int>(last); ++index) {
    if (to_string(static_cast<Enum>(index)) == value.text()) return static_cast<Enum>(index);
  }
  value.fail(excerpt(value.text()) + " is not a known value");
}

std::int64_t integer_or_one(const JsonValue& object, const char* key) {
  const std::optional<JsonValue> found = object.find(key);
  return found ? found->integer() : 1;
}

/// The index of an arc's size, or -1.
int size_named(const Arc& arc, const std::string& id) {
  if (!arc.sizes) return id == "1" ? 0 : -1;
  const auto found = std::ranges::find(*arc.sizes, id, &Size::id);
  return found == arc.sizes->end() ? -1 : static_cast<int>(found - arc.sizes->begin());
}

/// Listed sizes decide the units. Units without a list are of the arc's only size, or else of the size "1".
void read_built_sizes(const JsonValue& entry, const Arc& arc, OpenArc& open, std::vector<std::string>& unknown) {
  const std::optional<JsonValue> found = entry.find("sizes");
  const std::vector<JsonValue> listed = found ? found->items() : std::vector<JsonValue>();
  if (listed.empty()) {
    if (!arc.sizes || open.units == 0) return;
    open.sizes = {{arc.size_count() == 1 ? 0 : size_named(arc, "1"), open.units}};
    if (open.sizes.front().size < 0 && arc.size_count() > 1)
      unknown.push_back(fmt::format("arc {} has several sizes, but the solution does not say which is built", arc.id));
    return;
  }
  Wide total = 0;
  for (const JsonValue& part : listed) {
    const std::string id = part.at("size").text();
    const BuiltSize built{size_named(arc, id), integer_or_one(part, "units")};
    if (built.units == 0) continue;
    if (built.size < 0) unknown.push_back(fmt::format("arc {} has no size {}", arc.id, excerpt(id)));
    open.sizes.push_back(built);
    total += built.units;
  }
  open.units = static_cast<std::int64_t>(std::clamp<Wide>(total, -unlimited_units, unlimited_units));
  if (!arc.sizes && open.sizes == std::vector{BuiltSize{0, open.units}}) open.sizes.clear();
}

std::string built_sizes_json(const Arc& arc, const OpenArc& open) {
  if (!arc.sizes) return "";
  std::string list;
  for (const BuiltSize& built : built_sizes(open)) {
    list += fmt::format(R"({}{{"size": {}, "units": {}}})", list.empty() ? "" : ", ",
                        json_string(arc.sizes->at(built.size).id), built.units);
  }
  return fmt::format(R"(, "sizes": [{}])", list);
}

Design read_design(const JsonValue& root, const Instance& instance, std::vector<std::string>& unknown) {
  IdIndex arcs(instance.arcs(), "arc", unknown);
  IdIndex commodities(instance.commodities(), "commodity", unknown);
  Design design;
  if (const std::optional<JsonValue> open_arcs = root.find("open_arcs")) {
    for (const JsonValue& entry : open_arcs->items()) {
      OpenArc open{arcs.row(entry.at("arc")), integer_or_one(entry, "units"), entry.optional_number("load")};
      if (open.arc >= 0) read_built_sizes(entry, instance.arcs()[open.arc], open, unknown);
      design.open_arcs.push_back(std::move(open));
    }
  }
  if (const std::optional<JsonValue> routes = root.find("routes")) {
    for (const JsonValue& entry : routes->items()) {
      Route route{commodities.row(entry.at("commodity")), integer_or_one(entry, "count")};
      for (const JsonValue& arc : entry.at("arcs").items()) route.arcs.push_back(arcs.row(arc));
      // Earlier versions had no such key, so a file may use it for something else.
      if (const std::optional<JsonValue> backup = entry.find("backup"); backup && backup->is_list()) {
        for (const JsonValue& arc : backup->items()) route.backup.push_back(arcs.row(arc));
      }
      design.routes.push_back(std::move(route));
    }
  }
  return design;
}

/// Everything but the design, up to the comma that comes before it.
std::string summary_json(const Solution& solution, int version = 1) {
  if (!solution.broken_rules.empty()) version = version_with_rules;
  std::string text = fmt::format("{{\n  \"format\": \"{}\", \"version\": {},\n", solution_format, version);
  const auto out = std::back_inserter(text);
  fmt::format_to(out, "  \"status\": \"{}\",\n", to_string(solution.status));
  if (!solution.reason.empty()) fmt::format_to(out, "  \"reason\": {},\n", json_string(solution.reason));
  fmt::format_to(out, "  \"cost\": {}, \"lower_bound\": {}, \"gap\": {}, \"seconds\": {:.4f},\n",
                 json_number(solution.cost), json_number(solution.lower_bound), json_number(solution.gap()),
                 solution.seconds);
  fmt::format_to(out, "  \"fixed_cost\": {}, \"routing_cost\": {}, \"unrounded_bound\": {},\n",
                 json_number(solution.fixed_cost), json_number(solution.routing_cost),
                 json_number(solution.unrounded_bound));
  if (solution.cost_alone) fmt::format_to(out, "  \"cost_alone\": {},\n", json_number(solution.cost_alone));
  if (solution.start_cost) fmt::format_to(out, "  \"start_cost\": {},\n", json_number(solution.start_cost));
  if (solution.first_answer) {
    fmt::format_to(out, "  \"first_answer\": {{\"seconds\": {:.6f}, \"cost\": {}}},\n", solution.first_answer->seconds,
                   json_number(solution.first_answer->cost));
  }
  fmt::format_to(out, "  \"stopped\": \"{}\", \"iterations\": {}, \"moves\": {}, \"branches\": {},\n  \"cuts\": {{",
                 to_string(solution.stopped), solution.iterations, solution.moves, solution.branches);
  const char* separator = "";
  for (const CutCount& count : solution.cuts) {
    fmt::format_to(out, "{}\n    \"{}\": {{\"found\": {}, \"active\": {}}}", std::exchange(separator, ","),
                   to_string(count.family), count.found, count.active);
  }
  text += "},\n";
  if (!solution.broken_rules.empty()) {
    const auto quoted = [](const std::string& rule) { return "\n    " + json_string(rule); };
    fmt::format_to(out, "  \"broken_rules\": {},\n", json_list(solution.broken_rules, quoted));
  }
  if (solution.statistics.empty()) return text;
  const auto entry = [](const Activity& row) {
    return fmt::format(R"({}{{"kind": {}, "name": {}, "seconds": {:.4f}, "tries": {}, "successes": {}, "gain": {}}})",
                       "\n    ", json_string(row.kind), json_string(row.name), row.seconds, row.tries, row.successes,
                       json_number(row.gain));
  };
  return text + fmt::format("  \"statistics\": {},\n", json_list(solution.statistics, entry));
}

/// A member with a list, one entry a line, and the comma after it.
template <class Item, class Write>
std::string listed_json(const char* key, const std::vector<Item>& items, const Write& write) {
  return fmt::format("  \"{}\": {},\n", key,
                     json_list(items, [&](const Item& item) { return "\n    " + write(item); }));
}

bool is_at_hub(const Overload& overload) { return overload.node >= 0; }

std::string overloads_json(const Instance& instance, const std::vector<Overload>& overloads) {
  std::vector<Overload> hubs;
  std::vector<Overload> arcs;
  std::ranges::partition_copy(overloads, std::back_inserter(hubs), std::back_inserter(arcs), is_at_hub);
  const auto entry = [&](const Overload& one) {
    return fmt::format(R"({{"{}": {}, "excess": {}}})", is_at_hub(one) ? "node" : "arc",
                       json_string(is_at_hub(one) ? instance.nodes().at(one.node).id : instance.arcs().at(one.arc).id),
                       one.excess);
  };
  return (arcs.empty() ? "" : listed_json("overloaded_arcs", arcs, entry)) +
         (hubs.empty() ? "" : listed_json("overloaded_hubs", hubs, entry));
}

std::vector<Overload> read_overloads(const JsonValue& root, const Instance& instance,
                                     std::vector<std::string>& unknown) {
  std::vector<Overload> overloads;
  if (const auto listed = root.find("overloaded_arcs")) {
    IdIndex arcs(instance.arcs(), "arc", unknown);
    for (const JsonValue& entry : listed->items())
      overloads.push_back({arcs.row(entry.at("arc")), entry.at("excess").number()});
  }
  if (const auto listed = root.find("overloaded_hubs")) {
    IdIndex nodes(instance.nodes(), "node", unknown);
    for (const JsonValue& entry : listed->items())
      overloads.push_back({-1, entry.at("excess").number(), nodes.row(entry.at("node"))});
    std::stable_sort(overloads.begin(), overloads.end(),
                     [](const Overload& one, const Overload& other) { return one.excess > other.excess; });
  }
  return overloads;
}

/// The two further parts of a design's cost and what they pay for, each where the instance can have it.
std::string services_json(const Instance& instance, const Solution& solution) {
  std::string text;
  if (instance.has_hubs()) {
    text += fmt::format("  \"hub_cost\": {},\n", json_number(solution.hub_cost));
    text += listed_json("open_hubs", open_hubs(instance, *solution.design), [&](const HubUsage& hub) {
      return fmt::format(R"({{"node": {}, "load": {}, "cost": {}}})", json_string(instance.nodes()[hub.node].id),
                         hub.load, hub.cost);
    });
  }
  if (instance.has_optional_demand()) {
    text += fmt::format("  \"unserved_cost\": {},\n", json_number(solution.unserved_cost));
    text += listed_json("unserved", unserved_of(instance, *solution.design), [&](const Unserved& one) {
      return fmt::format(R"({{"commodity": {}, "count": {}, "cost": {}}})",
                         json_string(instance.commodities()[one.commodity].id), one.count, one.cost);
    });
  }
  return text;
}

}  // namespace

SolutionFile parse_solution(std::string text, std::string name, const Instance& instance) {
  if (!looks_like_json(text)) return parse_solver_file(text, name, instance);
  const JsonFile json({std::move(name), std::move(text)});
  if (json.root().has("SolutionInfo")) return gurobi_solution_in(json.root(), instance);
  json.require(solution_format, version_with_rules);
  return solution_in(json.root(), instance);
}

SolutionFile solution_in(const JsonValue& root, const Instance& instance) {
  SolutionFile result;
  Solution& solution = result.solution;
  if (root.find("routes") || root.find("open_arcs")) solution.design = read_design(root, instance, result.unknown_ids);
  if (const auto status = root.find("status")) solution.status = parse_name(*status, Status::unknown);
  if (const auto stopped = root.find("stopped")) solution.stopped = parse_name(*stopped, StopReason::converged);
  if (const auto reason = root.find("reason")) solution.reason = reason->text();
  if (const auto iterations = root.find("iterations")) solution.iterations = iterations->integer();
  if (const auto moves = root.find("moves")) solution.moves = moves->integer();
  if (const auto branches = root.find("branches")) solution.branches = branches->integer();
  solution.cost = root.optional_number("cost");
  solution.fixed_cost = root.optional_number("fixed_cost");
  solution.routing_cost = root.optional_number("routing_cost");
  solution.hub_cost = root.optional_number("hub_cost");
  solution.unserved_cost = root.optional_number("unserved_cost");
  solution.lower_bound = root.optional_number("lower_bound");
  solution.unrounded_bound = root.optional_number("unrounded_bound");
  solution.cost_alone = root.optional_number("cost_alone");
  solution.start_cost = root.optional_number("start_cost");
  if (const auto first = root.find("first_answer"))
    solution.first_answer = Progress{first->at("seconds").number(), first->optional_number("cost")};
  solution.overloads = read_overloads(root, instance, result.unknown_ids);
  if (const auto rules = root.find("broken_rules")) {
    for (const JsonValue& rule : rules->items()) solution.broken_rules.push_back(rule.text());
  }
  solution.seconds = root.optional_number("seconds").value_or(0);
  if (const auto cuts = root.find("cuts")) {
    for (const CutFamily family : cut_families) {
      const auto count = cuts->find(std::string(to_string(family)).c_str());
      if (count) solution.cuts.push_back({family, count->at("found").integer(), count->at("active").integer()});
    }
  }
  if (const auto statistics = root.find("statistics"); statistics && statistics->is_list()) {
    for (const JsonValue& row : statistics->items()) {
      solution.statistics.push_back({row.at("kind").text(), row.at("name").text(), row.at("seconds").number(),
                                     row.at("tries").integer(), row.at("successes").integer(),
                                     row.at("gain").number()});
    }
  }
  return result;
}

std::string to_json(const Solution& solution) {
  if (solution.design) throw InputError("a solution with a design cannot be written without its instance");
  return summary_json(solution) + no_design;
}

// Written as text, not as a tree: a large design must be out within the time limit.
std::string to_json(const Instance& instance, const Solution& solution) {
  if (!solution.design) {
    return summary_json(solution, std::ranges::any_of(solution.overloads, is_at_hub) ? extended_version : 1) +
           overloads_json(instance, solution.overloads) + no_design;
  }
  const std::string services = services_json(instance, solution);
  const bool has_sizes = std::ranges::any_of(
      solution.design->open_arcs, [&](const OpenArc& open) { return instance.arcs().at(open.arc).sizes.has_value(); });
  std::string text = summary_json(solution, has_backups(*solution.design)    ? version_with_rules
                                            : has_sizes || !services.empty() ? extended_version
                                                                             : 1) +
                     services + "  \"open_arcs\": [";
  const auto out = std::back_inserter(text);
  const char* separator = "";
  for (const OpenArc& open : solution.design->open_arcs) {
    const Arc& arc = instance.arcs()[open.arc];
    fmt::format_to(out, "{}\n    {{\"arc\": {}, \"units\": {}, \"load\": {}{}}}", std::exchange(separator, ","),
                   json_string(arc.id), open.units, json_number(open.load), built_sizes_json(arc, open));
  }
  text += "],\n  \"routes\": [";
  separator = "";
  std::vector<std::string> quoted(instance.arcs().size());
  const auto add_arcs = [&](const std::vector<int>& arcs) {
    const char* comma = "";
    for (const int arc : arcs) {
      if (quoted.at(arc).empty()) quoted[arc] = json_string(instance.arcs()[arc].id);
      text.append(std::exchange(comma, ", ")).append(quoted[arc]);
    }
  };
  for (const Route& route : solution.design->routes) {
    fmt::format_to(out, "{}\n    {{\"commodity\": {}, \"count\": {}, \"arcs\": [", std::exchange(separator, ","),
                   json_string(instance.commodities().at(route.commodity).id), route.count);
    add_arcs(route.arcs);
    if (!route.backup.empty()) {
      text += "], \"backup\": [";
      add_arcs(route.backup);
    }
    text += "]}";
  }
  return text + "]\n}\n";
}

}  // namespace ndcl

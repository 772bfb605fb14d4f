#include "report/rows.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "io/json_file.hpp"
#include "model/design_cost.hpp"
#include "model/service.hpp"
#include "ndcl/usage.hpp"

namespace ndcl {
namespace {

/// The cells after the length are left out where the arc is plain and no vehicle.
std::string open_arc_row(const Instance& instance, const OpenArc& open, const ArcUsage& used) {
  const Arc& arc = instance.arcs()[open.arc];
  const std::string plain =
      fmt::format("{},{},{},{},{:.15g},{}", open.units, used.load, json_number(used.capacity), used.fixed_cost,
                  arc.unit_cost * used.load, json_number(arc_length(instance, open.arc)));
  if (arc.is_plain() && !instance.has_vehicle_rules()) return "[" + plain + "]";
  const auto size_row = [&](const BuiltSize& built) {
    const Size& size = arc.sizes->at(built.size);
    return fmt::format("[{},{},{},{}]", json_string(size.id), built.units, size.fixed_cost,
                       units_of_size(used.empty_sizes, built.size));
  };
  return fmt::format("[{},{},{},{},{},{},{}]", plain, used.peak_load, used.backward_load,
                     json_list(arc.sizes ? built_sizes(open) : std::vector<BuiltSize>{}, size_row), used.empty_units,
                     used.second_load, json_number(used.second_capacity));
}

/// The copies and the arcs; then the time, unless it is 0 and the last; and the amount of several copies. A protected
/// route has all of these, and then its backup in the same form.
std::string path_row(const Instance& instance, const Route& route) {
  const double time = time_of(instance, route);
  std::string rest = time > 0 || route.count > 1 ? "," + json_number(time) : "";
  if (route.count > 1) rest += "," + json_number(amount_of(instance, route));
  if (!route.backup.empty())
    rest = fmt::format(",{},{},{}", json_number(time), json_number(amount_of(instance, route)),
                       path_row(instance, route.on_backup()));
  return fmt::format("[{},[{}]{}]", route.count, fmt::join(route.arcs, ","), rest);
}

}  // namespace

std::string differing(const PageRows& rows, const PageRows& before) {
  std::vector<std::string> entries;
  for (const auto& [index, row] : rows) {
    if (!before.contains(index) || before.at(index) != row) entries.push_back(fmt::format("[{},{}]", index, row));
  }
  for (const auto& [index, row] : before) {
    if (!rows.contains(index)) entries.push_back(fmt::format("[{},null]", index));
  }
  return fmt::format("[{}]", fmt::join(entries, ","));
}

InstanceRows::InstanceRows(const Instance& instance) {
  for (int index = 0; index < instance.arc_count(); ++index) {
    const Arc& arc = instance.arcs()[index];
    if (arc.is_two_way() || arc.existing_capacity > 0)
      links[index] = fmt::format(R"(["{}",{}])", to_string(arc.direction), json_number(arc.existing_capacity));
  }
  for (int index = 0; index < instance.node_count(); ++index) {
    if (instance.is_hub(index)) sites[index] = fmt::format("[{}]", json_number(instance.nodes()[index].hub_capacity));
  }
  for (int index = 0; index < instance.commodity_count(); ++index) {
    const Commodity& commodity = instance.commodities()[index];
    if (!commodity.routing_tree.empty()) trees[index] = json_string(commodity.routing_tree);
    if (!commodity.has_limit()) continue;
    limits[index] = fmt::format("[{},{}]", commodity.max_hops ? std::to_string(*commodity.max_hops) : "null",
                                json_number(commodity.max_time));
  }
}

DesignRows::DesignRows(const Instance& instance, const Solution& solution, std::span<const int> paid_hubs) {
  if (!solution.design) return;
  const Design& design = *solution.design;
  const std::vector<ArcUsage> usage = usage_of(instance, design);
  for (std::size_t at = 0; at < usage.size(); ++at) {
    const OpenArc& open = design.open_arcs[at];
    arcs[open.arc] = open_arc_row(instance, open, usage[at]);
  }
  std::map<int, std::vector<std::string>> paths;
  for (const Route& route : design.routes) paths[route.commodity].push_back(path_row(instance, route));
  for (auto& [commodity, list] : paths) {
    std::ranges::sort(list);
    routes[commodity] = fmt::format("[{}]", fmt::join(list, ","));
  }
  for (const NodeLoad& hub : hub_loads(instance, design)) {
    const double paid = std::ranges::binary_search(paid_hubs, hub.node) ? instance.nodes()[hub.node].hub_cost : 0;
    hubs[hub.node] = fmt::format("[{},{}]", hub.stated.nearest(), (cost_of_hub(instance, hub) - Exact(paid)).nearest());
  }
  for (const Unserved& left : unserved_of(instance, design))
    unserved[left.commodity] =
        fmt::format("[{},{},{}]", left.count, instance.commodities()[left.commodity].count, left.cost);
}

}  // namespace ndcl

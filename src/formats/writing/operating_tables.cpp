#include "formats/writing/operating_tables.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <map>
#include <unordered_map>

#include "model/design_cost.hpp"
#include "ndcl/usage.hpp"

namespace ndcl {
namespace {

/// What a design builds of one size, or of all.
struct UnitTotals {
  void add(std::int64_t more, std::int64_t more_empty, std::optional<double> length) {
    ++arcs;
    units += static_cast<double>(more);
    empty_units += static_cast<double>(more_empty);
    if (!length) return;
    unit_length = unit_length.value_or(0) + static_cast<double>(more) * *length;
    empty_length = empty_length.value_or(0) + static_cast<double>(more_empty) * *length;
  }

  std::string size{};
  std::int64_t arcs = 0;
  double units = 0;
  double empty_units = 0;
  Exact cost{};
  std::optional<double> unit_length{};
  std::optional<double> empty_length{};
};

}  // namespace

WrittenTable summary_table(const Instance& instance, const Design& design, std::optional<double> lower_bound) {
  Solution priced{.lower_bound = lower_bound};
  cost_of(instance, design).state_in(priced);
  UnitTotals all;
  std::optional<double> length;
  double load = 0;
  double capacity = 0;
  double empty_cost = 0;
  const std::vector<ArcUsage> usage = usage_of(instance, design);
  for (std::size_t at = 0; at < usage.size(); ++at) {
    const std::optional<double> own = arc_length(instance, design.open_arcs[at].arc);
    all.add(design.open_arcs[at].units, usage[at].empty_units, own);
    if (own) length = length.value_or(0) + *own;
    empty_cost += usage[at].empty_cost;
    if (std::isinf(usage[at].capacity)) continue;
    load += usage[at].peak_load;
    capacity += usage[at].capacity;
  }
  Exact served;
  for (const Route& route : design.routes) served += Exact(route.arcs.empty() ? 0 : amount_of(instance, route));
  Exact unserved;
  for (const Unserved& left : unserved_of(instance, design))
    unserved += Exact(amount_of(instance, {left.commodity, left.count}));

  WrittenTable table("summary", {"figure", "value"});
  const auto add = [&](std::string_view figure, std::optional<double> value, bool applies = true) {
    if (value && applies) table.text(figure).computed(value);
  };
  table.text("cost").real(priced.cost);
  if (lower_bound) table.text("lower_bound").real(lower_bound);
  add("gap", priced.gap());
  add("fixed_cost", priced.fixed_cost);
  add("routing_cost", priced.routing_cost);
  add("hub_cost", priced.hub_cost);
  add("unserved_cost", priced.unserved_cost);
  add("open_arcs", all.arcs);
  add("length", length);
  add("units", all.units);
  add("unit_length", all.unit_length);
  add("empty_units", all.empty_units, instance.has_fleets());
  add("empty_length", all.empty_length, instance.has_fleets());
  add("empty_cost", empty_cost, instance.has_fleets());
  if (capacity > 0) add("utilisation", load / capacity);
  add("open_hubs", open_hubs(instance, design).size(), instance.has_hubs());
  add("served_demand", served.nearest());
  add("unserved_demand", unserved.nearest(), instance.has_optional_demand());
  return table;
}

WrittenTable units_table(const Instance& instance, const Design& design) {
  std::vector<UnitTotals> sizes;
  std::unordered_map<std::string, std::size_t> rows;
  const std::vector<ArcUsage> usage = usage_of(instance, design);
  for (std::size_t at = 0; at < usage.size(); ++at) {
    const OpenArc& open = design.open_arcs[at];
    for (const BuiltSize& built : built_sizes(open)) {
      const Size size = instance.arcs()[open.arc].size(built.size);
      const auto [row, is_new] = rows.try_emplace(size.id, sizes.size());
      if (is_new) sizes.push_back({size.id});
      sizes[row->second].add(built.units, units_of_size(usage[at].empty_sizes, built.size),
                             arc_length(instance, open.arc));
      sizes[row->second].cost += Exact(size.fixed_cost) * Exact(built.units, 0);
    }
  }
  WrittenTable table("units", {"size", "arcs", "units", "fixed_cost", "unit_length"});
  if (instance.has_fleets()) table.add_headings({"empty_units", "empty_length"});
  for (const UnitTotals& totals : sizes) {
    table.text(totals.size)
        .whole(totals.arcs)
        .computed(totals.units)
        .real(totals.cost.nearest())
        .computed(totals.unit_length);
    if (instance.has_fleets()) table.computed(totals.empty_units).computed(totals.empty_length);
  }
  return table;
}

WrittenTable next_stops_table(const Instance& instance, const Design& design) {
  std::vector<std::pair<std::array<int, 4>, double>> departures;  // The node, the destination, the next stop, the arc.
  for (const Route& route : design.routes) {
    const int destination = instance.commodities().at(route.commodity).destination;
    const double amount = amount_of(instance, route);
    for (const RouteStep& step : steps_of(instance, route))
      departures.push_back({{step.from, destination, step.to, step.arc}, amount});
  }
  std::ranges::sort(departures);
  const auto amount_from = [&](auto first, int shared_cells) {
    long double amount = 0;
    auto last = first;
    for (; last != departures.end() &&
           std::equal(first->first.begin(), first->first.begin() + shared_cells, last->first.begin());
         ++last)
      amount += last->second;
    return std::pair(static_cast<double>(amount), last);
  };
  WrittenTable table("next_stops", {"node", "destination", "next_stop", "arc", "amount", "share"});
  for (auto row = departures.begin(); row != departures.end();) {
    const auto [total, end] = amount_from(row, 2);
    while (row != end) {
      const auto [node, destination, next, arc] = row->first;
      const auto [amount, after] = amount_from(row, 4);
      table.text(instance.nodes()[node].id).text(instance.nodes()[destination].id).text(instance.nodes()[next].id);
      table.text(instance.arcs()[arc].id).computed(amount).computed(total > 0 ? amount / total : 1);
      row = after;
    }
  }
  return table;
}

}  // namespace ndcl

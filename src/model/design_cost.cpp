#include "model/design_cost.hpp"

#include <algorithm>
#include <vector>

#include "model/service.hpp"
#include "model/stated_loads.hpp"

namespace ndcl {

void DesignCost::state_in(Solution& solution) const {
  solution.cost = total().nearest();
  solution.fixed_cost = fixed.nearest();
  solution.routing_cost = routing.nearest();
  solution.hub_cost = hubs ? std::optional(hubs->nearest()) : std::nullopt;
  solution.unserved_cost = unserved ? std::optional(unserved->nearest()) : std::nullopt;
}

void drop_design(Solution& solution) {
  solution.design.reset();
  solution.cost = solution.fixed_cost = solution.routing_cost = solution.hub_cost = solution.unserved_cost =
      std::nullopt;
}

Exact exact_load(const Instance& instance, Wide load) { return Exact(load, -instance.load_places()); }

std::vector<BuiltSize> built_sizes(const OpenArc& open) {
  return open.sizes.empty() && open.units != 0 ? std::vector{BuiltSize{0, open.units}} : open.sizes;
}

std::int64_t units_of_size(const std::vector<BuiltSize>& built, int size) {
  const auto found = std::ranges::find(built, size, &BuiltSize::size);
  return found == built.end() ? 0 : found->units;
}

Exact building_cost(const Arc& arc, const OpenArc& open) {
  if (arc.is_plain() && open.sizes.empty() && open.units == 1) return Exact(arc.fixed_cost);
  Exact cost;
  bool is_built = false;
  for (const auto [size, units] : built_sizes(open)) {
    if (size < 0 || size >= arc.size_count() || units <= 0) continue;
    cost += Exact(arc.size(size).fixed_cost) * Exact(units, 0);
    is_built = true;
  }
  return is_built && arc.activation_cost > 0 ? cost + Exact(arc.activation_cost) : cost;
}

DesignCost cost_of(const Instance& instance, const Design& design) {
  const auto is_arc = [&](int arc) { return arc >= 0 && arc < instance.arc_count(); };
  std::vector<Wide> loads(instance.arcs().size());
  for (const Route& route : design.routes) {
    if (route.commodity < 0 || route.commodity >= instance.commodity_count()) continue;
    const Wide load = static_cast<Wide>(instance.scaled_demand(route.commodity)) *
                      std::clamp<std::int64_t>(route.count, 0, limits::copies);
    for (const std::vector<int>* walk : {&route.arcs, &route.backup}) {
      for (const int arc : *walk) {
        if (is_arc(arc)) loads[arc] += load;
      }
    }
  }
  DesignCost cost;
  for (const OpenArc& open : design.open_arcs) {
    if (is_arc(open.arc)) cost.fixed += building_cost(instance.arcs()[open.arc], open);
  }
  const std::vector<StatedLoad> stated = loads_if_rounded(instance, design);
  for (int arc = 0; arc < instance.arc_count(); ++arc) {
    if (loads[arc] == 0) continue;
    const Exact load = stated.empty() ? exact_load(instance, loads[arc]) : stated[arc].total();
    cost.routing += Exact(instance.arcs()[arc].unit_cost) * load;
  }
  if (instance.has_hubs()) {
    Exact& hubs = cost.hubs.emplace();
    for (const NodeLoad& hub : hub_loads(instance, design)) hubs += cost_of_hub(instance, hub);
  }
  if (instance.has_optional_demand()) {
    Exact& unserved = cost.unserved.emplace();
    for (const Unserved& left : unserved_of(instance, design))
      unserved += Exact(instance.commodities()[left.commodity].unserved_cost.value_or(0)) * Exact(left.count, 0);
  }
  return cost;
}

}  // namespace ndcl

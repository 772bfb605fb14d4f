#include "rules/vehicles/model/second_measure.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "model/design_cost.hpp"
#include "model/service.hpp"
#include "ndcl/errors.hpp"
#include "rules/protection/model/walks.hpp"
#include "rules/vehicles/model/cheapest_units.hpp"

namespace ndcl {
namespace {

constexpr int most_second_places = 18;

Load scaled_second(double value, int places, bool rounds_up) {
  if (std::isinf(value)) return Cargo::ample;
  const Decimal number(value);
  return number.scaled(places, Cargo::ample - 1) + (rounds_up && number.places() > places ? 1 : 0);
}

/// None if it is unlimited.
std::optional<Exact> second_capacity_of(const Arc& arc, const OpenArc& open) {
  if (arc.existing_capacity > 0) return std::nullopt;
  Exact capacity;
  for (const auto [index, units] : built_sizes(open)) {
    if (index < 0 || index >= arc.size_count() || units <= 0) continue;
    const double each = arc.size(index).second_capacity;
    if (std::isinf(each)) return std::nullopt;
    capacity += Exact(each) * Exact(units, 0);
  }
  return capacity;
}

/// The load keeps the cheapest units that carry it.
void count_empty_units(const Instance& instance, const OpenArc& open, CheapestUnits& cheapest, ArcUsage& usage) {
  const Arc& arc = instance.arcs()[open.arc];
  const std::vector<BuiltSize> built = built_sizes(open);
  cheapest.offers.clear();
  for (const auto [index, units] : built) {
    const Size size = arc.size(index);
    const double least = std::numeric_limits<float>::min();  // So that a vehicle without a cost can be empty too.
    cheapest.offers.push_back({capacity_of(instance, size), std::max<std::int64_t>(0, units),
                               size.returning_fleet.empty() ? 0 : std::max(least, size.fixed_cost)});
  }
  const Cargo load{std::max<Load>(usage.peak_load > 0 ? 1 : 0, instance.scaled(usage.peak_load)),
                   second_rounded_down(instance, usage.second_load)};
  if (!cheapest.solve(load + -existing_room(instance, arc), false)) return;
  Exact cost;
  for (std::size_t at = 0; at < built.size(); ++at) {
    const std::int64_t empty = cheapest.offers[at].price > 0 ? cheapest.offers[at].most - cheapest.units[at] : 0;
    usage.empty_units += empty;
    if (empty > 0) usage.empty_sizes.push_back({built[at].size, empty});
    cost += Exact(arc.size(built[at].size).fixed_cost) * Exact(empty, 0);
  }
  usage.empty_cost = usage.empty_units == open.units ? usage.fixed_cost : cost.nearest();
}

}  // namespace

bool states_second_measure(const std::vector<Arc>& arcs, const std::vector<Commodity>& commodities) {
  const auto is_limited = [](const auto& size) { return size.second_capacity < unlimited_capacity; };
  return std::ranges::any_of(commodities, [](const Commodity& one) { return one.second_demand > 0; }) ||
         std::ranges::any_of(arcs, [&](const Arc& arc) {
           return arc.sizes ? std::ranges::any_of(*arc.sizes, is_limited) : is_limited(arc);
         });
}

SecondScale::SecondScale(const std::vector<Arc>& arcs, const std::vector<Commodity>& commodities) {
  int finest = 0;
  const auto admit = [&](double value) { finest = std::max(finest, std::isinf(value) ? 0 : Decimal(value).places()); };
  for (const Commodity& commodity : commodities) admit(commodity.needs_route() ? commodity.second_demand : 0);
  for (const Arc& arc : arcs) {
    for (int size = 0; size < arc.size_count(); ++size) admit(arc.size(size).second_capacity);
  }
  const auto fits = [&](bool rounds_up) {
    Wide sum = 0;
    for (std::size_t row = 0; row < commodities.size(); ++row) {
      const Commodity& commodity = commodities[row];
      if (commodity.needs_route())
        sum += Wide{scaled_second(commodity.second_demand, places, rounds_up)} * commodity.count;
      if (sum <= limits::total_load) continue;
      if (places > 0) return false;
      throw InvalidRow(
          InvalidRow::Table::commodities, row,
          fmt::format("commodity {}: the second demands add up to more than the limit of 1e18", commodity.id));
    }
    total = static_cast<Load>(sum);
    return true;
  };
  places = std::min(finest, most_second_places);
  while (!fits(true)) --places;
  fits(false);
  is_rounded = places < finest;
}

Load second_rounded_down(const Instance& instance, double value) {
  return scaled_second(value, instance.second_places(), false);
}

Load second_rounded_up(const Instance& instance, double value) {
  return scaled_second(value, instance.second_places(), true);
}

Cargo capacity_of(const Instance& instance, const Size& size) {
  return {instance.scaled(size.capacity), second_rounded_down(instance, size.second_capacity)};
}

Cargo existing_room(const Instance& instance, const Arc& arc) {
  return {instance.scaled(arc.existing_capacity), arc.existing_capacity > 0 ? Cargo::ample : 0};
}

std::int64_t units_for_second(const Instance& instance, double second_capacity, Load first_capacity) {
  if (instance.total_second_demand() == 0 || second_capacity == 0) return 0;
  return std::min(ceil_divide(instance.total_second_demand(), second_rounded_up(instance, second_capacity)),
                  limits::total_load / first_capacity);
}

std::vector<StatedLoad> second_loads(const Instance& instance, const Design& design) {
  std::vector<StatedLoad> loads(instance.arcs().size());
  for_each_walk(design, [&](const Route& route) {
    const std::vector<RouteStep> steps = known_steps(instance, route);
    if (steps.empty()) return;
    const Exact load = Exact(instance.commodities()[route.commodity].second_demand) *
                       Exact(std::clamp<std::int64_t>(route.count, 0, limits::copies), 0);
    for (const RouteStep& step : steps)
      (step.from == instance.arcs()[step.arc].tail ? loads[step.arc].forwards : loads[step.arc].backwards) += load;
  });
  return loads;
}

std::vector<std::string> second_overloads_in(const Instance& instance, const Design& design) {
  if (!instance.has_second_measure()) return {};
  const std::vector<StatedLoad> loads = second_loads(instance, design);
  std::vector<const OpenArc*> opened(instance.arcs().size());
  for (const OpenArc& open : design.open_arcs) {
    if (open.arc >= 0 && open.arc < instance.arc_count()) opened[open.arc] = &open;
  }
  std::vector<std::string> found;
  for (int row = 0; row < instance.arc_count(); ++row) {
    const Arc& arc = instance.arcs()[row];
    const std::optional<Exact> capacity =
        second_capacity_of(arc, opened[row] != nullptr ? *opened[row] : OpenArc{row, 0});
    const Exact load = loads[row].peak(arc);
    if (capacity && load > *capacity)
      found.push_back(fmt::format("arc {} carries {} in the second measure, above its second capacity of {}", arc.id,
                                  load.at_least(), capacity->nearest()));
  }
  return found;
}

double second_demand_of_part(double second_demand, std::int64_t parts) {
  constexpr int digits = 12;
  if (second_demand == 0 || parts == 1) return second_demand;
  const Exact part = Exact(second_demand).divided_by(Exact(parts, 0)).first;
  const int places =
      digits - 1 - static_cast<int>(std::floor(std::log10(second_demand) - std::log10(static_cast<double>(parts))));
  return Exact(part.scaled(places), -places).nearest();
}

void add_vehicle_usage(const Instance& instance, const Design& design, std::vector<ArcUsage>& usage) {
  if (!instance.has_vehicle_rules()) return;
  const std::vector<StatedLoad> loads = second_loads(instance, design);
  CheapestUnits cheapest;
  for (std::size_t at = 0; at < usage.size(); ++at) {
    const OpenArc& open = design.open_arcs[at];
    const Arc& arc = instance.arcs()[open.arc];
    usage[at].second_load = loads[open.arc].peak(arc).nearest();
    if (const std::optional<Exact> capacity = second_capacity_of(arc, open))
      usage[at].second_capacity = capacity->nearest();
    if (instance.has_fleets() && open.units > 0) count_empty_units(instance, open, cheapest, usage[at]);
  }
}

}  // namespace ndcl

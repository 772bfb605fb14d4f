#include "rules/vehicles/graph/vehicles.hpp"

#include <algorithm>
#include <cmath>

#include "rules/vehicles/model/second_measure.hpp"

namespace ndcl {

std::shared_ptr<const Vehicles> Vehicles::of(const Network& network) {
  if (!network.stated().has_vehicle_rules()) return nullptr;
  const auto own = std::make_shared<const Vehicles>(network);
  return std::ranges::any_of(own->links, &Limits::is_ruled) ? own : nullptr;
}

Vehicles::Vehicles(const Network& network)
    : fleets(network.stated().arcs()), units(network.variables.size()), links(network.links.size()) {
  const Instance& instance = network.instance;

  for (const CommodityId id : network.commodities.ids()) {
    const double demand = network.commodities[id].count > 0 ? instance.commodities()[id.number()].second_demand : 0;
    second_demands.push_back(second_rounded_up(instance, demand));
    relaxed_demands.push_back(second_rounded_down(instance, demand));
    total_second_ += second_demands.back() * network.commodities[id].count;
  }
  if (total_second_ > 0)
    first_per_second_ = static_cast<double>(network.total_demand) / static_cast<double>(total_second_);

  for (const StatedFleets::Leg& leg : fleets.legs) {
    leg_sizes.push_back(network.sizes_of(LinkId(leg.arc))[leg.size]);
    units[leg_sizes.back()].tail = leg.tail;
    units[leg_sizes.back()].head = leg.head;
    links[LinkId(leg.arc)].has_fleet = true;
  }
  const auto stops = static_cast<int>(fleets.stops.size());
  leaving = {stops, static_cast<int>(fleets.legs.size()), [&](int leg) { return fleets.legs[leg].tail; }};
  entering = {stops, static_cast<int>(fleets.legs.size()), [&](int leg) { return fleets.legs[leg].head; }};
  for (const LinkId link : IndexRange<LinkId>{0, network.stated_links}) add_link(network, link);
}

void Vehicles::add_link(const Network& network, LinkId link) {
  const Instance& instance = network.instance;
  const Arc& arc = instance.arcs()[link.number()];
  Limits& own = links[link];
  for (int index = 0; index < arc.size_count() && arc.existing_capacity == 0; ++index) {
    const Size size = arc.size(index);
    own.weighs =
        own.weighs || (size.max_units > 0 && second_rounded_down(instance, size.second_capacity) < total_second_);
  }
  own.is_ruled = own.weighs || own.has_fleet;
  if (!own.is_ruled) return;
  has_second = has_second || own.weighs;

  Cargo relaxed;
  Load pooled = 0;
  for (int index = 0; index < arc.size_count(); ++index) {
    const Size size = arc.size(index);
    const VariableId variable = network.sizes_of(link)[index];
    Unit& unit = units[variable];
    const Load rounded_up = second_rounded_up(instance, size.second_capacity);
    unit.capacity = {network.variables[variable].capacity,
                     own.weighs ? second_rounded_down(instance, size.second_capacity) : Cargo::ample};
    unit.relaxed_second = std::min(instance.total_second_demand(), rounded_up);
    unit.most = size.max_units;
    relaxed = larger(relaxed, with_units(arc.one_size ? Cargo{} : relaxed, unit.most, {0, rounded_up}));
    pooled = with_units({0, arc.one_size ? 0 : pooled}, unit.most, unit.capacity).second;
    own.can_overweigh = own.weighs && (pooled < total_second_ || (arc.one_size && own.can_overweigh));
  }
  if (own.weighs) own.heaviest = relaxed.second;
}

Load Vehicles::excess(Cargo extent, Cargo load) const {
  const double second = std::ceil(first_per_second_ * static_cast<double>(load.second - extent.second));
  return std::max(load.first - extent.first,
                  static_cast<Load>(std::clamp<double>(second, -limits::total_load, limits::total_load)));
}

Cargo Vehicles::extent_for(const Network& network, LinkId link, Cargo load) const {
  const Link& data = network.links[link];
  std::optional<Cargo> best;
  Cargo pooled;
  for (const VariableId size : network.sizes_of(link)) {
    pooled = with_units(data.mixes_sizes() ? pooled : Cargo{}, units[size].most, units[size].capacity);
    pooled.first = std::min(pooled.first, data.max_load());
    if (!best || data.mixes_sizes() || excess(pooled, load) < excess(*best, load)) best = pooled;
  }
  return best.value_or(Cargo{});
}

Cargo Vehicles::carried(const Network& network, LinkId link, Cargo load) const {
  const Cargo extent = links[link].can_overweigh
                           ? extent_for(network, link, load)
                           : Cargo{network.links[link].max_load(), links[link].weighs ? total_second_ : 0};
  return {std::min(load.first, extent.first), std::min(load.second, extent.second)};
}

}  // namespace ndcl

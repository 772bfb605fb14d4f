#include "rules/vehicles/cuts/vehicle_rows.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "rules/vehicles/graph/vehicles.hpp"

namespace ndcl {

std::vector<Cut> vehicle_rows(const Network& network) {
  const StatedFleets& fleets = network.vehicles->fleets;
  std::vector<Cut> rows;
  rows.reserve(fleets.stops.size());
  for (const auto [fleet, node] : fleets.stops)
    rows.push_back(derive_balance(network, {fleets.fleets[fleet].name, node}).value());
  for (const ArcId arc : network.arcs.ids()) {
    if (std::optional<Cut> row = derive_second_capacity(network, {arc.number()})) rows.push_back(std::move(*row));
  }
  return rows;
}

int stop_of(const Network& network, const BalanceDerivation& derivation) {
  if (!network.vehicles) return -1;
  const StatedFleets& stated = network.vehicles->fleets;
  const auto fleet = std::ranges::lower_bound(stated.fleets, derivation.fleet, {}, &StatedFleets::Fleet::name);
  if (fleet == stated.fleets.end() || fleet->name != derivation.fleet) return -1;
  const auto last = stated.stops.begin() + fleet->stops.last;
  const auto stop = std::ranges::lower_bound(stated.stops.begin() + fleet->stops.first, last, derivation.node, {},
                                             &StatedFleets::Stop::node);
  return stop != last && stop->node == derivation.node ? static_cast<int>(stop - stated.stops.begin()) : -1;
}

std::optional<Cut> derive_balance(const Network& network, const BalanceDerivation& derivation) {
  const int stop = stop_of(network, derivation);
  if (stop < 0) return std::nullopt;
  const Vehicles& vehicles = *network.vehicles;
  Cut row{.family = CutFamily::rule, .derivation = derivation};
  for (const int leg : vehicles.leaving[stop]) row.add_units(vehicles.leg_sizes[leg], 1);
  for (const int leg : vehicles.entering[stop]) row.add_units(vehicles.leg_sizes[leg], -1);
  return row;
}

std::optional<Cut> derive_second_capacity(const Network& network, const SecondCapacityDerivation& derivation) {
  const ArcId arc(derivation.arc);
  if (!network.vehicles || !network.arcs.ids().contains(arc)) return std::nullopt;
  const LinkId link = network.arcs[arc].link;
  if (!network.vehicles->links[link].weighs || (network.links[link].is_shared() && arc != forward_arc(link)))
    return std::nullopt;
  Cut row{.family = CutFamily::rule, .derivation = derivation};
  for (const VariableId size : network.sizes_of(link))
    row.add_units(size, network.vehicles->units[size].relaxed_second);
  return row;
}

std::string describe_vehicle_row(const Network& network, const Cut& cut) {
  const Instance& stated = network.stated();
  if (const auto* balance = std::get_if<BalanceDerivation>(&cut.derivation))
    return fmt::format("the return of fleet {} from node {}", balance->fleet, stated.nodes()[balance->node].id);
  const LinkId link = network.arcs[ArcId(std::get<SecondCapacityDerivation>(cut.derivation).arc)].link;
  return "the second capacity of arc " + stated.arcs()[link.number()].id;
}

}  // namespace ndcl

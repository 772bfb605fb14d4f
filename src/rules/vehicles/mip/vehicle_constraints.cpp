#include "rules/vehicles/mip/vehicle_constraints.hpp"

#include "rules/vehicles/graph/vehicles.hpp"

namespace ndcl {
namespace {

/// It has no terms if no flow there has a second demand.
WholeRow second_row(const Network& network, const Columns& columns, ArcId limited) {
  const LinkId link = network.arcs[limited].link;
  WholeRow row;
  for (const int flow : columns.flows_over(link)) {
    const auto [arc, commodity] = columns.use_of(flow);
    const Load demand = network.vehicles->relaxed_demands[commodity];
    if (demand > 0 && (arc == limited || !network.links[link].is_duplex())) row.terms.push_back({flow, demand});
  }
  if (row.terms.empty()) return row;
  for (const VariableId size : network.sizes_of(link)) {
    const Load capacity = network.vehicles->units[size].relaxed_second;
    if (columns.of_all_units(size) >= 0 && capacity > 0) row.terms.push_back({columns.of_all_units(size), -capacity});
  }
  if (!row.is_exact_for_solvers()) row.reduce();
  return row;
}

}  // namespace

void visit_vehicle_rows(const Network& network, const Columns& columns,
                        const std::function<void(const Constraint&)>& visit) {
  const Vehicles& vehicles = *network.vehicles;
  for (int stop = 0; stop < std::ssize(vehicles.fleets.stops); ++stop) {
    Constraint row{
        {.first = vehicles.fleets.stops[stop].fleet, .second = vehicles.fleets.stops[stop].node, .word = "fleet"}};
    for (const double sign : {1, -1}) {
      for (const int leg : (sign > 0 ? vehicles.leaving : vehicles.entering)[stop]) {
        if (const int column = columns.of_all_units(vehicles.leg_sizes[leg]); column >= 0)
          row.terms.push_back({column, sign});
      }
    }
    if (!row.terms.empty()) visit(row);
  }
  for (const LinkId link : network.links.ids()) {
    for (const ArcId arc : vehicles.links[link].weighs ? columns.limited_arcs(link) : std::span<const ArcId>()) {
      Name name = columns.capacity_name(0, arc);
      name.word = "second";
      if (const WholeRow row = second_row(network, columns, arc); !row.terms.empty()) visit(row.at_most(name));
    }
  }
}

bool may_overweigh(const Network& network, const Columns& columns, LinkId link) {
  return network.vehicles->links[link].weighs && std::ranges::any_of(columns.limited_arcs(link), [&](ArcId arc) {
           return !second_row(network, columns, arc).is_exact_for_solvers();
         });
}

}  // namespace ndcl

#include "rules/vehicles/bound/vehicle_step.hpp"

#include <algorithm>
#include <cmath>

#include "model/numbers/tolerances.hpp"
#include "rules/vehicles/cuts/vehicle_rows.hpp"
#include "rules/vehicles/graph/vehicles.hpp"

namespace ndcl {

VehicleStep::VehicleStep(const Network& network, const CutPool& pool, const VehicleStepParameters& parameters)
    : parameters_(&parameters), rows_(network.vehicles->fleets.stops.size()), stops_(static_cast<int>(rows_.size())) {
  const Vehicles& vehicles = *network.vehicles;
  const double mean_second = std::max(1.0, static_cast<double>(network.instance.total_second_demand())) /
                             std::max(1.0, static_cast<double>(network.coarse_pieces));
  ByLink<std::array<int, 2>> seconds(network.links.size(), {-1, -1});
  for (int place = 0; place < pool.size(); ++place) {
    const Cut& cut = pool.cut(place);
    if (const auto* balance = std::get_if<BalanceDerivation>(&cut.derivation)) {
      rows_[stop_of(network, *balance)] = {.place = place, .pace = parameters.balance_pace};
    } else if (const auto* second = std::get_if<SecondCapacityDerivation>(&cut.derivation)) {
      const ArcId arc(second->arc);
      const LinkId link = network.arcs[arc].link;
      double capacity = mean_second;
      for (const DesignTerm& term : cut.design) capacity = std::max(capacity, static_cast<double>(term.coefficient));
      seconds[link].at(arc == forward_arc(link) ? 0 : 1) = static_cast<int>(rows_.size());
      rows_.push_back({place, parameters.second_pace / (capacity * mean_second), arc});
    }
  }
  for (const VariableId size : network.variables.ids()) {
    const Vehicles::Unit& unit = vehicles.units[size];
    const std::array<int, 2> own = seconds[network.variables[size].link];
    if (unit.most > 0 && (unit.tail >= 0 || own[0] >= 0))
      columns_.push_back({size, unit.tail, unit.head, own, static_cast<double>(unit.relaxed_second)});
  }
}

// The rows keep their order in the pool.
void VehicleStep::find_rows(const Network& network, const CutPool& pool) {
  int second = stops_;
  for (int place = 0; place < pool.size(); ++place) {
    const auto* balance = std::get_if<BalanceDerivation>(&pool.cut(place).derivation);
    if (pool.cut(place).is_of_vehicles())
      rows_[balance != nullptr ? stop_of(network, *balance) : second++].place = place;
  }
}

void VehicleStep::adapt_paces(const DualState& state) {
  for (const StatedFleets::Fleet& fleet : state.network.vehicles->fleets.fleets) {
    const auto move_of = [&](const Row& row) { return state.centre.cut[row.place] - row.last_centre; };
    double common = 0;
    for (const int stop : fleet.stops) common += move_of(rows_[stop]) / fleet.stops.size();
    for (const int stop : fleet.stops) {
      Row& row = rows_[stop];
      const double move = move_of(row) - common;
      if (move == 0) continue;
      row.last_centre = state.centre.cut[row.place];
      row.pace = std::clamp(row.pace * (move * std::exchange(row.last_move, move) > 0 ? parameters_->pace_growth
                                                                                      : parameters_->pace_decay),
                            parameters_->balance_pace / parameters_->pace_range,
                            parameters_->balance_pace * parameters_->pace_range);
    }
  }
}

void VehicleStep::scale_stops(const DualState& state) {
  const std::span<Row> stops = std::span(rows_).first(stops_);
  for (Row& row : stops) row.scale = 1;
  for (const Column& column : columns_) {
    const double followers = state.design[column.size] - 1;
    if (column.tail < 0 || followers <= 0) continue;
    for (const int stop : {column.tail, column.head}) rows_[stop].scale += parameters_->convoy_share * followers;
  }
  for (Row& row : stops) row.scale = row.pace / row.scale;
}

double VehicleStep::paid_by_seconds(const Column& column) const {
  double price = 0;
  for (const int row : column.seconds) price += row >= 0 ? std::max(0.0, rows_[row].price) : 0;
  return price * column.second;
}

void VehicleStep::add_units(const Column& column, double units_times_step) {
  if (column.tail >= 0) {
    rows_[column.tail].price -= rows_[column.tail].scale * units_times_step;
    rows_[column.head].price += rows_[column.head].scale * units_times_step;
  }
  for (const int row : column.seconds) {
    if (row >= 0) rows_[row].price -= rows_[row].scale * column.second * units_times_step;
  }
}

void VehicleStep::propose(double size, const DualState& state) {
  const Network& network = state.network;
  for (Row& row : rows_) {
    row.price = state.centre.cut[row.place];
    if (!row.arc.exists()) continue;
    const LinkId link = network.arcs[row.arc].link;
    double load = 0;
    for (const SlotId slot : network.links[link].is_shared() ? state.support.slots(link) : state.support.slots(row.arc))
      load += state.flow[slot] * state.count[slot] *
              static_cast<double>(network.vehicles->relaxed_demands[state.support.commodity(slot)]);
    row.price += size * row.scale * load;
  }
  for (const Column& column : columns_)
    add_units(column, size * (state.design[column.size] + state.extra_units[column.size]));
}

// An activation that may still be saved holds the units back too, unless there are spare ones, which do not pay it.
// Where the cuts alone overpay the units of a round trip, no prices of stops could make up for that.
void VehicleStep::read_columns(const DualState& state) {
  const Network& network = state.network;
  for (Column& column : columns_) {
    const auto most = static_cast<double>(state.domain.units(column.size).most);
    column.spare = static_cast<double>(network.vehicles->spare(network, state.domain, column.size));
    column.room = std::max(0.0, most - state.design[column.size]) + column.spare;
    column.allowance = state.net_cost(column.size);
    const VariableId activation = network.activation_of(network.variables[column.size].link);
    if (column.spare > 0) {
      column.allowance = std::min(column.allowance, state.fixed_cost[column.size]);
    } else if (activation.exists() && most > 0 && state.domain.units(activation).least == 0) {
      column.allowance += std::max(0.0, state.net_cost(activation)) / most;
    }
    column.allowance = std::max(0.0, column.allowance) * (1 - tolerance::length_margin);
  }
}

// It starts from its last multipliers, so one sweep is enough.
void VehicleStep::project(double size, DualState& state) {
  for (const Column& column : columns_) {
    double& units = state.extra_units[column.size];
    const double overpaid = paid_by_stops(column) + paid_by_seconds(column) - column.allowance;
    if (overpaid <= 0 && units == 0) continue;
    double slope = column.tail >= 0 ? rows_[column.tail].scale + rows_[column.head].scale : 0;
    for (const int row : column.seconds)
      slope += row >= 0 && (rows_[row].price > 0 || units > 0) ? rows_[row].scale * column.second * column.second : 0;
    const double wanted = slope > 0 ? std::clamp(units + overpaid / (size * slope), 0.0, column.room) : 0;
    add_units(column, size * (wanted - std::exchange(units, wanted)));
  }
}

// What the sweep has left overpaid is taken back, as Bellman and Ford would. A common part of a fleet's prices pays
// for nothing, so the lowest becomes 0.
void VehicleStep::settle_stops(const DualState& state) {
  for (const StatedFleets::Fleet& fleet : state.network.vehicles->fleets.fleets) {
    double lowest = rows_[fleet.stops.first].price;
    for (const int stop : fleet.stops) lowest = std::min(lowest, rows_[stop].price);
    for (const int stop : fleet.stops) rows_[stop].price -= lowest;
  }
  for (bool has_risen = stops_ > 0; std::exchange(has_risen, false);) {
    for (const Column& column : columns_) {
      const double most = column.allowance;
      if (paid_by_stops(column) <= most || state.extra_units[column.size] >= column.room) continue;
      double& price = rows_[column.head].price;
      price = rows_[column.tail].price - most;
      if (paid_by_stops(column) > most) price = std::nextafter(price, std::numeric_limits<double>::infinity());
      has_risen = true;
    }
  }
}

void VehicleStep::settle_seconds(const DualState& state) {
  for (Row& row : std::span(rows_).subspan(stops_)) row.price = std::max(0.0, row.price);
  for (const Column& column : columns_) {
    const double paid = paid_by_seconds(column);
    const double most = std::max(0.0, column.allowance - paid_by_stops(column)) * (1 - tolerance::length_margin);
    if (paid <= most || state.extra_units[column.size] >= column.room) continue;
    for (const int row : column.seconds) {
      if (row >= 0) rows_[row].price *= most / paid;
    }
  }
}

double VehicleStep::step(double size, DualState& state) {
  adapt_paces(state);
  scale_stops(state);
  propose(size, state);
  read_columns(state);
  project(size, state);
  settle_stops(state);
  if (std::ssize(rows_) > stops_) settle_seconds(state);

  for (const Row& row : rows_) {
    state.trial.cut[row.place] = row.price;
    if (!row.arc.exists()) continue;
    state.trial.second_rate[row.arc] = row.price;
    if (state.network.link_of(row.arc).is_shared())
      state.trial.second_rate[state.network.opposite(row.arc)] = row.price;
  }
  double value = 0;
  magnitude_ = 0;
  for (const Column& column : columns_) {
    const double paid = paid_by_stops(column) + paid_by_seconds(column);
    const double cost = state.fixed_cost[column.size] - paid;
    state.cut_income[column.size] += paid;
    value += std::min(0.0, cost) * column.spare;
    const double units = cost < 0 ? 1 + column.room : 1;
    magnitude_ += units * (std::abs(paid_by_stops(column)) + paid_by_seconds(column));
  }
  return value;
}

void VehicleStep::lengthen(DualState& state) const {
  const Network& network = state.network;
  for (const Row& row : std::span(rows_).subspan(stops_)) {
    const LinkId link = network.arcs[row.arc].link;
    if (row.price == 0 || network.links[link].max_units == 0) continue;
    for (const SlotId slot : network.links[link].is_shared() ? state.support.slots(link) : state.support.slots(row.arc))
      state.trial.length[slot] +=
          row.price * static_cast<double>(network.vehicles->relaxed_demands[state.support.commodity(slot)]);
  }
}

}  // namespace ndcl

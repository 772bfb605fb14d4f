#include "rules/vehicles/design/returns.hpp"

#include <algorithm>

#include "rules/vehicles/model/empty_runs.hpp"

namespace ndcl {

Returns::Returns(RuledUnits& units, LayoutCharge charge)
    : units_(units),
      network_(units.network()),
      vehicles_(*network_.vehicles),
      charge_(std::move(charge)),
      labels_(vehicles_.fleets.stops.size()) {}

// Since the duals were set, a reduced cost may have become negative. It counts as 0, and the path pays its true cost.
int Returns::nearest_deficit(int source, double limit) {
  const Stops& stops = units_.stops();
  labels_[source] = {0, ++search_};
  heap_.assign(1, {0, source});
  int nearest = -1;
  while (!heap_.empty() && heap_.front().first < limit) {
    std::ranges::pop_heap(heap_, std::greater<>());
    const double here = heap_.back().first;
    const int stop = heap_.back().second;
    heap_.pop_back();
    if (std::exchange(labels_[stop].is_settled, true)) continue;
    const auto distance_to = [&](int next, double cost) {
      return here + std::max(0.0, cost + stops.dual(next) - stops.dual(stop));
    };
    const auto gains = [&](int next, double distance) {
      return distance < limit && (labels_[next].search != search_ || distance < labels_[next].distance);
    };
    const auto relax = [&](int next, int leg, double distance) {
      if (!gains(next, distance)) return;
      labels_[next] = {distance, search_, leg};
      if (stops.imbalance(next) < 0) {
        nearest = next;
        limit = distance;
      } else {
        heap_.emplace_back(distance, next);
        std::ranges::push_heap(heap_, std::greater<>());
      }
    };
    for (const int leg : vehicles_.entering[stop]) {
      const VariableId size = vehicles_.leg_sizes[leg];
      const int tail = vehicles_.fleets.legs[leg].tail;
      if (units_.empty(size) > 0) relax(tail, leg, distance_to(tail, -network_.variables[size].fixed_cost));
    }
    for (const int leg : vehicles_.leaving[stop]) {
      const VariableId size = vehicles_.leg_sizes[leg];
      const DesignVariable& variable = network_.variables[size];
      const int head = vehicles_.fleets.legs[leg].head;
      if (gains(head, distance_to(head, variable.fixed_cost)) && units_.room_for_empty(size) > 0)
        relax(head, leg,
              distance_to(head,
                          variable.fixed_cost + (units_.is_built(variable.link) ? 0 : opening_cost(variable.link))));
    }
  }
  return nearest;
}

void Returns::send(int source, int target) {
  const auto walk = [&](const auto& visit) {
    for (int stop = target; stop != source;) {
      const int leg = labels_[stop].leg;
      const bool is_forwards = vehicles_.fleets.legs[leg].head == stop;
      visit(vehicles_.leg_sizes[leg], is_forwards);
      stop = is_forwards ? vehicles_.fleets.legs[leg].tail : vehicles_.fleets.legs[leg].head;
    }
  };
  std::int64_t count = std::min(units_.stops().imbalance(source), -units_.stops().imbalance(target));
  walk([&](VariableId size, bool is_forwards) {
    count = std::min(count, is_forwards ? units_.room_for_empty(size) : units_.empty(size));
  });
  walk([&](VariableId size, bool is_forwards) {
    units_.set(size, units_.loaded(size), units_.empty(size) + (is_forwards ? count : -count));
  });
}

void Returns::mend(double most) {
  const Stops& stops = units_.stops();
  units_.displace_empty_units();
  sources_.clear();
  units_.for_each_change([&](VariableId size, std::int64_t /*loaded*/, std::int64_t /*empty*/) {
    for (const int stop : {vehicles_.units[size].tail, vehicles_.units[size].head}) {
      if (stop >= 0 && stops.imbalance(stop) > 0) sources_.push_back(stop);
    }
  });
  for (const int source : sources_) {
    while (stops.imbalance(source) > 0) {
      const int target =
          nearest_deficit(source, std::min(4 * stops.fine(), most - units_.empty_cost_change() - stops.changes().dual));
      if (target < 0) return;
      send(source, target);
    }
  }
}

void Returns::complete(const FleetParameters* parameters) {
  for (const StatedFleets::Fleet& fleet : vehicles_.fleets.fleets) complete(fleet, parameters);
}

// The flow may use two sizes of a link that allows only one. The one with more room then takes what it can of both.
void Returns::place(VariableId size, std::int64_t count) {
  const Link& link = network_.links[network_.variables[size].link];
  for (const VariableId rival : network_.sizes_of(network_.variables[size].link)) {
    if (link.mixes_sizes() || units_.empty(rival) == 0) continue;
    if (vehicles_.units[rival].most > vehicles_.units[size].most) size = rival;
    count = std::min(count + units_.empty(rival), vehicles_.units[size].most);
    units_.set(rival, 0, 0);
  }
  units_.set(size, units_.loaded(size), count);
}

// An opening cost is spread over the empty units that the link has now.
void Returns::complete(const StatedFleets::Fleet& fleet, const FleetParameters* parameters) {
  std::vector<EmptyRuns::Leg> legs;
  legs.reserve(fleet.legs.size());
  for (const int leg : fleet.legs) {
    const VariableId size = vehicles_.leg_sizes[leg];
    const DesignVariable& variable = network_.variables[size];
    const double opening = units_.is_loaded(variable.link)
                               ? 0
                               : opening_cost(variable.link) / std::max(1.0, static_cast<double>(units_.empty(size)));
    legs.push_back({vehicles_.fleets.legs[leg].tail - fleet.stops.first,
                    vehicles_.fleets.legs[leg].head - fleet.stops.first, variable.fixed_cost + opening});
    units_.set(size, units_.loaded(size), 0);
  }
  const auto size_at = [&](int at) { return vehicles_.leg_sizes[fleet.legs[at]]; };
  for (int at = 0; at < fleet.legs.size(); ++at) legs[at].most = units_.room_for_empty(size_at(at));
  const auto surpluses = std::span(units_.stops().surpluses()).subspan(fleet.stops.first, fleet.stops.size());
  const double fine = units_.stops().fine();
  EmptyRuns runs(surpluses, legs, fine);
  for (int at = 0; at < fleet.legs.size(); ++at) {
    if (runs.vehicles[at] > 0) place(size_at(at), runs.vehicles[at]);
  }
  if (parameters == nullptr) return;

  // The simplex leaves a stop without empty runs at one end of its range, and the middle errs less.
  for (int own = 0; own < fleet.stops.size(); ++own) {
    const int stop = fleet.stops[own];
    double& price = runs.prices[own];
    Stops::Range range{-fine, fine};
    bool is_passed = units_.stops().imbalance(stop) != 0;
    for (const bool leaves : {false, true}) {
      for (const int leg : (leaves ? vehicles_.leaving : vehicles_.entering)[stop]) {
        const int at = leg - fleet.legs.first;
        is_passed = is_passed || runs.vehicles[at] > 0;
        if (runs.vehicles[at] == legs[at].most) continue;
        if (leaves) range.most = std::min(range.most, runs.prices[legs[at].head] + legs[at].cost);
        if (!leaves) range.least = std::max(range.least, runs.prices[legs[at].tail] - legs[at].cost);
      }
    }
    if (!is_passed) price = (range.least + range.most) / 2;
    if (surpluses[own] >= 0 && is_passed) range.most = price;
    if (surpluses[own] <= 0 && is_passed) range.least = price;
    units_.stops().set_price(stop, price, {std::min(price, range.least), std::max(price, range.most)}, *parameters);
  }
}

}  // namespace ndcl

#include "rules/vehicles/design/stops.hpp"

#include <algorithm>
#include <cmath>

namespace ndcl {

// The fine starts above the cost of any way back over typical legs. It may rise until it outweighs any detour of the
// loads.
Stops::Stops(const Network& network)
    : surpluses_(network.vehicles->fleets.stops.size()),
      imbalances_(surpluses_),
      unbalanced_(surpluses_.size()),
      prices_(surpluses_.size()) {
  constexpr double widest_fine = 1e6;
  std::vector<double> costs;
  for (const VariableId size : network.vehicles->leg_sizes) {
    const LinkId link = network.variables[size].link;
    const double cost = std::max(network.variables[size].fixed_cost, network.links[link].fixed_cost) +
                        network.arcs[forward_arc(link)].unit_cost * network.mean_piece;
    if (cost > 0) costs.push_back(cost);
  }
  if (costs.empty()) costs.push_back(1);
  const auto middle = costs.begin() + std::ssize(costs) / 2;
  std::ranges::nth_element(costs, middle);
  const double stop_count = std::max(1.0, static_cast<double>(surpluses_.size()));
  fine_ = stop_count * *middle;
  most_fine_ = std::max(widest_fine * *middle, stop_count * std::ranges::max(costs));
}

void Stops::add(const Vehicles::Unit& leg, std::int64_t loaded, std::int64_t empty) {
  if (leg.tail < 0) return;
  add_at(leg.head, loaded, loaded + empty);
  add_at(leg.tail, -loaded, -loaded - empty);
}

void Stops::add_at(int stop, std::int64_t loaded, std::int64_t all) {
  const Price& price = prices_[stop];
  const auto expected = [&] {
    return static_cast<double>(surpluses_[stop]) * (surpluses_[stop] < 0 ? price.below : price.above);
  };
  changes_.expected -= expected();

  surpluses_[stop] += loaded;
  changes_.expected += expected();
  changes_.mean += price.mean * static_cast<double>(loaded);
  changes_.dual += price.dual * static_cast<double>(all);
  changes_.fines += fine_ * static_cast<double>(std::abs(imbalances_[stop] + all) - std::abs(imbalances_[stop]));
  unbalanced_.set(stop, (imbalances_[stop] += all) != 0);
}

void Stops::steer(double exactness, const FleetParameters& parameters) {
  exactness_ = exactness;
  ++rounds_;
  if (!unbalanced().empty()) fine_ = std::min(fine_ * parameters.fine_growth, most_fine_);
}

void Stops::set_price(int stop, double dual, Range range, const FleetParameters& parameters) {
  Price& price = prices_[stop];
  price.dual = dual;
  price.mean = std::lerp(price.mean, dual, std::max(parameters.price_weight, 1.0 / rounds_));
  price.blend = std::lerp(price.mean, dual, exactness_);
  const double share = std::min(parameters.most_jump, exactness_ * parameters.jump_factor);
  price.below = price.blend + share * (range.least - dual);
  price.above = price.blend + share * (range.most - dual);
}

}  // namespace ndcl

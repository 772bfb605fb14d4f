#include "bound/links/sizing_subproblem.hpp"

#include <algorithm>

namespace ndcl {

void SizingSubproblem::read(DualState& state, LinkId link, const StepParameters& parameters) {
  const Network& network = state.network;
  const IndexRange<VariableId> sizes = network.sizes_of(link);
  const VariableId activation = network.activation_of(link);
  const auto choice = [&](VariableId id) {
    return Sizing::Choice{state.net_cost(id), network.variables[id].capacity, Interval::of(state.domain.units(id))};
  };
  offer_.activation = activation.exists() ? choice(activation) : Sizing::Choice{.units = {0, 1}};
  offer_.sizes.clear();
  for (const VariableId size : sizes) offer_.sizes.push_back(choice(size));
  offer_.existing = network.links[link].existing();
  offer_.one_size = !network.links[link].mixes_sizes();
  pace_ = offer_.one_size && sizes.size() > 1 ? parameters.one_size_pace : 1;
  most_room_ = network.links[link].max_load();
  range_ = {offer_.existing > 0 || offer_.is_forced() ? 1.0 : 0.0, hull_.list(offer_) ? 1.0 : 0.0};
  design_ = {state.design.data() + sizes.first, offer_.sizes.size()};
  average_ = {state.packed_units.data() + sizes.first, offer_.sizes.size()};
  activated_ = activation.exists() ? &state.design[activation] : &unused_.front();
  average_activated_ = activation.exists() ? &state.packed_units[activation] : &unused_.back();
}

double SizingSubproblem::wrap_average(double load) {
  *average_activated_ = offer_.existing > 0 ? offer_.activation.units.clamp(*average_activated_) : 1;
  auto capacity = static_cast<double>(offer_.existing);
  double before = capacity;
  double cost = *average_activated_ * offer_.activation.cost;
  for (std::size_t index = 0; index < average_.size(); ++index) {
    const Sizing::Choice& size = offer_.sizes[index];
    double& units = average_[index];
    before += units * static_cast<double>(size.capacity);
    units = size.units.clamp(units);
    capacity += units * static_cast<double>(size.capacity);
    cost += units * size.cost;
  }
  hull_.start_from(capacity, cost, load);
  return capacity < before ? capacity / before : 1;
}

Packed SizingSubproblem::pack(Knapsacks& knapsacks, double rate, std::span<double> copies) {
  Packed packed{.value = sizing_.solve(offer_, knapsacks, rate, copies)};
  packed.extra_cost = offer_.activation.cost * (sizing_.activation() - *average_activated_);
  for (std::size_t index = 0; index < average_.size(); ++index) {
    const double more = sizing_.units()[index] - average_[index];
    packed.growth += more * static_cast<double>(offer_.sizes[index].capacity);
    packed.extra_cost += more * offer_.sizes[index].cost;
  }
  return packed;
}

void SizingSubproblem::approach(double share) {
  *average_activated_ += share * (sizing_.activation() - *average_activated_);
  for (std::size_t index = 0; index < average_.size(); ++index)
    average_[index] += share * (sizing_.units()[index] - average_[index]);
}

void SizingSubproblem::average_design(double zeta, const HullPoint& point, double weight) {
  for (double& units : design_) units *= 1 - weight;
  const double built = zeta == 0 ? 0 : hull_.add_units(point, weight * zeta, design_, average_, *average_activated_);
  *activated_ += weight * (zeta * built - *activated_);
}

}  // namespace ndcl

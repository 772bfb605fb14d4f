#include "bound/links/catalogue_step.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

namespace ndcl {
namespace {

// Newton's method mostly takes two or three rounds from the last zeta. An inexact zeta only makes a worse step.
constexpr int most_zeta_rounds = 24;
constexpr double open_precision = 1e-5;
constexpr double surplus_precision = 1e-9;

}  // namespace

void CatalogueStep::read_offer() {
  const auto choice = [&](VariableId variable) {
    return Sizing::Choice{state_->fixed_cost[variable] - state_->cut_income[variable],
                          state_->network.variables[variable].capacity, state_->units[variable]};
  };
  offer_.activation = choice(id_);
  offer_.sizes.clear();
  for (const VariableId size : sizes_) offer_.sizes.push_back(choice(size));
  offer_.existing = link_->catalogue().existing;
  offer_.one_size = link_->catalogue().one_size;
  may_close_ = offer_.existing == 0 && !offer_.is_forced();
}

// Most links of a dense network have no pair. Unless cuts or a split force units on one, it only stays closed.
bool CatalogueStep::stays_closed() {
  if (state_->support.slots(id_).size() > 0 || !may_close_ || offer_.activation.cost < 0) return false;
  const double rate = rates_[0] + rates_[1];
  return std::ranges::all_of(
      offer_.sizes, [&](const Sizing::Choice& size) { return rate * static_cast<double>(size.capacity) <= size.cost; });
}

inline double CatalogueStep::step_of(SlotId slot) const {
  return std::max(step_ * state_->demand[slot], parameters_->least_demand_share * rule_.size);
}

inline void CatalogueStep::add_item(SlotId slot, SlotId twin, int direction) {
  DualState& state = *state_;
  double flow = state.flow[slot];
  double centre = state.centre.linking[slot];
  double packed = state.packed[slot];
  if (twin.exists()) {
    flow += state.flow[twin];
    centre = std::max(centre, state.centre.linking[twin]);
    packed = std::max(packed, state.packed[twin]);
  }
  const double demand = state.demand[slot];
  const int knapsack = link_->is_duplex() && packs_ ? direction : 0;
  // As in LinkStep::propose(), some of alpha moves into w where a knapsack applies.
  const double transfer = packs_ ? parameters_->transfer_share * rates_[knapsack] : 0;
  items_.push_back({slot, twin, knapsack});
  heights_.push_back(centre + (state.uses_linking ? step_of(slot) * flow : 0) + demand * transfer);
  slopes_.push_back(step_of(slot) * packed);
  shares_.push_back(state.count[slot] * packed);
}

// Adds the newest paths to the averaged flows, and pairs the slots of the two arcs by their commodities.
void CatalogueStep::gather() {
  DualState& state = *state_;
  loads_ = volumes_ = {};
  std::array<IndexRange<SlotId>, 2> slots{};
  int direction = 0;
  for (const ArcId arc : state.network.arcs_over[id_]) {
    const IndexRange<SlotId> own = slots[direction] = state.support.slots(arc);
    double* const flow = state.flow.data();
    const std::uint8_t* const used = state.used.data();
    const double* const demand = state.demand.data();
    const double* const count = state.count.data();
    double load = 0;
    double volume = 0;
#pragma omp simd reduction(+ : load, volume)
    for (int slot = own.first; slot < own.last; ++slot) {
      flow[slot] += rule_.weight * (used[slot] - flow[slot]);
      load += count[slot] * demand[slot] * flow[slot];
      volume += count[slot] * demand[slot];
    }
    std::fill_n(state.used.data() + own.first, own.size(), 0);
    loads_[link_->is_duplex() ? direction : 0] += load;
    volumes_[link_->is_duplex() ? direction : 0] += volume;
    ++direction;
  }

  items_.clear();
  for (auto* values : {&heights_, &slopes_, &shares_}) values->clear();
  const bool pairs = !(packs_ && link_->is_duplex());
  const auto commodity = [&](int slot) { return state.support.commodity(SlotId(slot)); };
  int back = slots[1].first;
  for (int slot = slots[0].first; slot < slots[0].last; ++slot) {
    for (; back < slots[1].last && commodity(back) < commodity(slot); ++back) add_item(SlotId(back), {}, 1);
    const bool is_pair = pairs && back < slots[1].last && commodity(back) == commodity(slot);
    add_item(SlotId(slot), is_pair ? SlotId(back++) : SlotId(), 0);
  }
  for (; back < slots[1].last; ++back) add_item(SlotId(back), {}, 1);
}

// The cuts must not make a length negative. That puts a floor under w, which comes out of the fixed cost first.
void CatalogueStep::set_floors() {
  const DualState& state = *state_;
  const IndexRange<SlotId> forwards = state.support.slots(forward_arc(id_));
  const double unit_cost = state.network.arcs[forward_arc(id_)].unit_cost;
  for (std::size_t at = 0; at < items_.size(); ++at) {
    Item& item = items_[at];
    for (const SlotId slot : {item.slot, item.twin}) {
      if (!slot.exists()) continue;
      const int direction = link_->is_duplex() && !forwards.contains(slot) ? 1 : 0;
      item.floor = std::max(item.floor, -state.cut_length[slot] - state.demand[slot] * (unit_cost + rates_[direction]));
      loads_[direction] += state.count[slot] * state.demand[slot] * state.floor_flow[slot];
    }
    heights_[at] -= item.floor;
    floor_income_ += shares_[at] * item.floor;
  }
}

void CatalogueStep::propose() {
  const auto unit = static_cast<double>(link_->capacity);
  price_.slope = alpha_step(step_, std::max(loads_[0], loads_[1]) / unit, *parameters_, offer_.one_size) / unit;
  const double kept = packs_ ? 1 - parameters_->transfer_share : 1;
  for (const int direction : {0, 1})
    price_.heights[direction] = kept * rates_[direction] + price_.slope * loads_[direction];
}

// The averaged packing belongs to the averaged installation, which a split may have ruled out in part.
void CatalogueStep::wrap_average() {
  ByVariable<double>& average = state_->packed_units;
  average[id_] =
      offer_.existing > 0 ? std::clamp(average[id_], offer_.activation.units.least, offer_.activation.units.most) : 1;
  auto capacity = static_cast<double>(offer_.existing);
  double before = capacity;
  double cost = average[id_] * offer_.activation.cost;
  for (int index = 0; index < sizes_.size(); ++index) {
    const Sizing::Choice& size = offer_.sizes[index];
    double& units = average[sizes_[index]];
    before += units * static_cast<double>(size.capacity);
    units = std::clamp(units, size.units.least, size.units.most);
    capacity += units * static_cast<double>(size.capacity);
    cost += units * size.cost;
  }
  for (std::size_t at = 0; capacity < before * (1 - open_precision) && at < items_.size(); ++at) {
    slopes_[at] *= capacity / before;
    shares_[at] *= capacity / before;
  }
  hull_.start_from(capacity, cost, std::max(volumes_[0], volumes_[1]));
}

// What the open link earns beyond its cost falls as zeta grows. Newton's method seeks the root, within a bracket.
void CatalogueStep::find_zeta() {
  zeta_ = may_close_ ? std::clamp(state_->zeta[id_], 0.0, 1.0) : 1;
  const double* const heights = heights_.data();
  const double* const slopes = slopes_.data();
  const double* const shares = shares_.data();
  const auto size = static_cast<int>(items_.size());
  double low = -1;
  double high = 2;
  for (int round = 0;; ++round) {
    point_ = hull_.balance(price_, zeta_);
    if (!may_close_ || round == most_zeta_rounds) return;
    const double zeta = zeta_;
    double surplus = floor_income_ + price_.at(zeta * point_.capacity) * point_.capacity - point_.cost;
    double descent = point_.share > 0 ? 0 : price_.descent(zeta * point_.capacity) * point_.capacity * point_.capacity;
#pragma omp simd reduction(+ : surplus, descent)
    for (int at = 0; at < size; ++at) {
      const double price = heights[at] - zeta * slopes[at];
      const double paying = price > 0 ? shares[at] : 0.0;
      surplus += paying * price;
      descent += paying * slopes[at];
    }
    if (std::abs(surplus) <= surplus_precision * std::abs(point_.cost)) return;
    (surplus > 0 ? low : high) = zeta;
    double next = std::clamp(descent > 0 ? zeta + surplus / descent : surplus > 0 ? 1 : 0, 0.0, 1.0);
    if (next == zeta) return;
    if (next <= low || next >= high) next = (low + high) / 2;
    zeta_ = next;
    if (std::abs(next - zeta) < open_precision * next) round = most_zeta_rounds - 1;
  }
}

void CatalogueStep::set_multipliers() {
  for (const int direction : {0, 1}) rates_[direction] = price_.of(direction, zeta_ * point_.capacity);
  prices_.resize(items_.size());
  for (std::size_t at = 0; at < items_.size(); ++at)
    prices_[at] = items_[at].floor + std::max(0.0, heights_[at] - zeta_ * slopes_[at]);
}

// Returns the least term of the open link. This is a Frank-Wolfe step, as in LinkStep::load_units().
double CatalogueStep::pack() {
  DualState& state = *state_;
  sizing_.reset(link_->max_load());
  for (int at = 0; at < std::ssize(items_); ++at) {
    if (prices_[at] <= 0) continue;
    const NetworkCommodity& commodity = state.network.commodities[state.support.commodity(items_[at].slot)];
    sizing_.add(items_[at].knapsack, at, prices_[at], commodity.demand, commodity.count);
  }
  const double rate = rates_[0] + rates_[1];
  const double value = sizing_.solve(offer_, rate);

  std::vector<double>& changes = scratch_;
  changes.resize(items_.size());
  std::ranges::transform(shares_, changes.begin(), std::negate<>());
  for (const auto& [at, copies] : sizing_.packing()) changes[at] += copies;
  double gain = 0;
  double squares = 0;
  for (std::size_t at = 0; at < items_.size(); ++at) {
    gain += prices_[at] * changes[at];
    squares += step_of(items_[at].slot) * changes[at] * changes[at] / state.count[items_[at].slot];
  }
  const double built = std::ranges::any_of(sizing_.units(), [](double units) { return units > 0; }) ? 1 : 0;
  gain -= offer_.activation.cost * (built - state.packed_units[id_]);
  double growth = 0;
  for (int index = 0; index < sizes_.size(); ++index) {
    const double more = sizing_.units()[index] - state.packed_units[sizes_[index]];
    growth += more * static_cast<double>(offer_.sizes[index].capacity);
    gain -= more * offer_.sizes[index].cost;
  }
  gain += rate * growth;
  const double curvature = zeta_ * (squares + price_.descent(zeta_ * point_.capacity) * growth * growth);
  const double move = gain >= curvature ? 1 : std::max(rule_.weight, curvature > 0 ? gain / curvature : 0);

  state.packed_units[id_] += move * (built - state.packed_units[id_]);
  for (int index = 0; index < sizes_.size(); ++index) {
    double& units = state.packed_units[sizes_[index]];
    units += move * (sizing_.units()[index] - units);
  }
  for (std::size_t at = 0; at < items_.size(); ++at) {
    const Item& item = items_[at];
    state.packed[item.slot] = std::max(0.0, shares_[at] + move * changes[at]) / state.count[item.slot];
    if (item.twin.exists()) state.packed[item.twin] = state.packed[item.slot];
  }
  return value;
}

void CatalogueStep::average_design() {
  DualState& state = *state_;
  state.zeta[id_] = zeta_;
  const double weight = design_weight(rule_, *parameters_);
  const std::span<double> units(state.design.data() + sizes_.first, sizes_.size());
  for (double& value : units) value *= 1 - weight;
  const double built =
      zeta_ == 0 ? 0
                 : hull_.add_units(point_, weight * zeta_, units,
                                   {state.packed_units.data() + sizes_.first, units.size()}, state.packed_units[id_]);
  state.design[id_] += weight * (zeta_ * built - state.design[id_]);
  for (std::size_t at = 0; state.has_flow_terms[id_] != 0 && at < items_.size(); ++at) {
    const Item& item = items_[at];
    const double held = item.floor > 0 ? std::max(0.0, zeta_ * slopes_[at] - heights_[at]) : 0;
    const bool is_twins = item.twin.exists() && state.cut_length[item.twin] < state.cut_length[item.slot];
    for (const SlotId slot : {item.slot, item.twin}) {
      if (!slot.exists()) continue;
      const double flow = (slot == item.twin) == is_twins ? std::min(1.0, held / step_of(slot)) : 0;
      state.floor_flow[slot] += weight * (flow - state.floor_flow[slot]);
    }
  }
}

// The floors were set before alpha moved, so w makes up what is still missing. Returns what that adds to the income.
double CatalogueStep::set_lengths() {
  DualState& state = *state_;
  for (std::size_t at = 0; at < items_.size(); ++at) {
    state.trial.linking[items_[at].slot] = prices_[at];
    if (items_[at].twin.exists()) state.trial.linking[items_[at].twin] = prices_[at];
  }
  double added = 0;
  for (const ArcId arc : state.network.arcs_over[id_]) {
    const double alpha = rates_[link_->is_duplex() && arc != forward_arc(id_) ? 1 : 0];
    state.trial.capacity[arc] = alpha * static_cast<double>(link_->capacity);
    const double rate = state.network.arcs[arc].unit_cost + alpha;
    for (const SlotId slot : state.support.slots(arc))
      state.trial.length[slot] = state.demand[slot] * rate + state.trial.linking[slot];
    if (state.has_flow_terms[id_] == 0) continue;
    for (const SlotId slot : state.support.slots(arc))
      added += state.count[slot] *
               add_cut_length(state.cut_length[slot], state.trial.length[slot], state.trial.linking[slot]);
  }
  return added;
}

double CatalogueStep::run(DualState& state, LinkId link, StepRule rule, const StepParameters& parameters) {
  state_ = &state;
  parameters_ = &parameters;
  id_ = link;
  link_ = &state.network.links[link];
  sizes_ = state.network.sizes_of(link);
  rule_ = rule;
  step_ = rule.size / state.network.mean_demand;
  packs_ = state.packs(link);
  floor_income_ = zeta_ = 0;
  rates_ = {state.alpha_rate(forward_arc(link)),
            link_->is_duplex() ? state.alpha_rate(state.network.opposite(forward_arc(link))) : 0};
  read_offer();
  if (stays_closed()) {
    items_.clear();
    average_design();
    return set_lengths();
  }

  gather();
  if (state.has_flow_terms[link] != 0) set_floors();
  propose();
  const bool may_open = hull_.list(offer_);
  if (may_open) {
    packs_ ? wrap_average() : hull_.wrap();
    find_zeta();
  }
  set_multipliers();
  average_design();
  double value = std::numeric_limits<double>::infinity();
  if (may_open && packs_) {
    value = pack();
  } else if (may_open) {
    value = hull_.least_value(rates_[0] + rates_[1]);
    for (std::size_t at = 0; at < items_.size(); ++at) value -= state.count[items_[at].slot] * prices_[at];
  }
  // A link that is not fully open loses more by an excess of income than its users gain. The term is concave in the
  // multipliers, and without them it is the least cost.
  if (const double cost = hull_.least_value(0); zeta_ < 1 && value < 0 && cost > 0) {
    const double factor = cost / (cost - value);
    for (double& rate : rates_) rate *= factor;
    for (double& price : prices_) price *= factor;
    value = 0;
  }
  value -= set_lengths();
  return may_close_ ? std::min(0.0, value) : value;
}

}  // namespace ndcl

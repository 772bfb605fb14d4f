#include "bound/links/link_step.hpp"

#include <algorithm>
#include <cmath>

#include "runtime/invariants.hpp"

namespace ndcl {
namespace {

// Newton's method mostly takes one or two rounds from the last zeta. An inexact zeta only makes a worse step.
constexpr int most_newton_rounds = 12;
constexpr double zeta_precision = 0.0001;

double* at_least(std::vector<double>& values, int size) {
  if (std::ssize(values) < size) values.resize(size);
  return values.data();
}

}  // namespace

LinkStep::LinkStep(DualState& state, LinkId link, StepRule rule, const StepParameters& parameters, Scratch& scratch)
    : state_(state),
      link_(link),
      rule_(rule),
      parameters_(parameters),
      scratch_(scratch),
      slots_(state.support.slots(link)),
      size_(slots_.size()),
      demand_(state.demand.data() + slots_.first),
      count_(state.count.data() + slots_.first),
      centre_(state.centre.linking.data() + slots_.first),
      cut_length_(state.cut_length.data() + slots_.first),
      used_(state.used.data() + slots_.first),
      flow_(state.flow.data() + slots_.first),
      packed_(state.packed.data() + slots_.first),
      floor_flow_(state.floor_flow.data() + slots_.first),
      linking_(state.trial.linking.data() + slots_.first),
      length_(state.trial.length.data() + slots_.first),
      heights_(at_least(scratch.heights, size_)),
      slopes_(at_least(scratch.slopes, size_)),
      floors_(at_least(scratch.floors, size_)),
      unit_cost_(state.network.arcs[forward_arc(link)].unit_cost),
      centre_alpha_(state.centre.capacity[forward_arc(link)]),
      capacity_(static_cast<double>(state.network.links[link].capacity)),
      units_(state.units[link]),
      net_cost_(state.fixed_cost[link] - state.cut_income[link]),
      step_(rule.size / state.network.mean_demand),
      has_floors_(state.has_flow_terms[link] != 0) {}

void LinkStep::enter(Stage stage) {
  ensure(static_cast<int>(stage) == static_cast<int>(stage_) + 1, "the stages of a link's step come in their order");
  stage_ = stage;
}

void LinkStep::average_flows() {
  enter(Stage::averaged);
  double load = 0;
  double supported = 0;
#pragma omp simd reduction(+ : load, supported)
  for (int slot = 0; slot < size_; ++slot) {
    const double flow = flow_[slot] + rule_.weight * (used_[slot] - flow_[slot]);
    const double volume = count_[slot] * demand_[slot];
    flow_[slot] = flow;
    load += volume * flow;
    supported += volume;
  }
  std::fill_n(used_, size_, 0);
  load_ = load;
  supported_demand_ = supported;
}

void LinkStep::propose() {
  enter(Stage::proposed);
  // Alpha charges for all of the capacity, and the knapsack only for what is packed. So moving some of alpha into the
  // w of the support changes no length there, and can only lower the link's income.
  const bool many = state_.network.links[link_].max_units > 1;
  packs_ = supported_demand_ > capacity_ &&
           (many ? state_.uses_loadings && units_.most > 0 : state_.uses_knapsacks && !state_.network.equal_demands);
  loads_ = packs_ && many;
  const double transfer = packs_ ? parameters_.transfer_share * centre_alpha_ : 0;
  const double transfer_per_load = packs_ ? transfer / capacity_ : 0;
  // Without the linking inequalities w never rises, but what a floor has left of it must still fall.
  const double rise = state_.uses_linking ? step_ : 0;
#pragma omp simd
  for (int slot = 0; slot < size_; ++slot) {
    heights_[slot] = centre_[slot] + rise * demand_[slot] * flow_[slot] + transfer_per_load * demand_[slot];
    slopes_[slot] = step_ * demand_[slot] * packed_[slot];
  }
  if (has_floors_) set_floors();

  const double capacity_step = alpha_step(step_, load_ / capacity_, parameters_);
  alpha_height_ = centre_alpha_ - transfer + capacity_step * load_;
  alpha_slope_ = capacity_step * capacity_;
}

// The cuts must not make a length negative. That puts a floor under w, which comes out of the fixed cost first.
void LinkStep::set_floors() {
  const double rate = unit_cost_ + centre_alpha_ / capacity_;
  for (int slot = 0; slot < size_; ++slot) {
    floors_[slot] = std::max(0.0, -cut_length_[slot] - demand_[slot] * rate);
    heights_[slot] -= floors_[slot];
    floor_income_ += count_[slot] * packed_[slot] * floors_[slot];
    load_ += count_[slot] * demand_[slot] * floor_flow_[slot];
  }
}

double LinkStep::alpha_at(double zeta) const { return std::max(0.0, alpha_height_ - zeta * alpha_slope_); }

// The income is convex and piecewise linear in zeta, so after one step Newton's method climbs to the root from the
// left.
double LinkStep::find_zeta(UnitRange range) const {
  const double allowed = net_cost_ - floor_income_;
  if (allowed < 0 || range.least == range.most) return range.most;
  double zeta = std::min(state_.zeta[link_], range.most);
  for (int round = 0; round < most_newton_rounds; ++round) {
    double income = alpha_at(zeta);
    double descent = income > 0 ? alpha_slope_ : 0;
#pragma omp simd reduction(+ : income, descent)
    for (int slot = 0; slot < size_; ++slot) {
      const double price = heights_[slot] - zeta * slopes_[slot];
      const double share = count_[slot] * packed_[slot];
      const double paying = price > 0 ? share : 0.0;
      income += paying * price;
      descent += paying * slopes_[slot];
    }
    const double next =
        descent > 0 ? std::clamp(zeta + (income - allowed) / descent, range.least, range.most) : range.least;
    if (descent == 0 && round > 0) return zeta;
    if (std::abs(next - zeta) < zeta_precision) return next;
    zeta = next;
  }
  return zeta;
}

void LinkStep::project() {
  enter(Stage::projected);
  set_multipliers();
  const double weight = design_weight(rule_, parameters_);
  state_.design[link_] += weight * (zeta_ - state_.design[link_]);
  for (int slot = 0; has_floors_ && slot < size_; ++slot) {
    const double held = floors_[slot] > 0 ? std::max(0.0, packing_zeta_ * slopes_[slot] - heights_[slot]) : 0;
    floor_flow_[slot] += weight * (std::min(units_.most, held / (step_ * demand_[slot])) - floor_flow_[slot]);
  }
}

// With many units, zeta mixes the averaged packing with the closed link, or else adds empty units to it.
void LinkStep::set_multipliers() {
  if (loads_) {
    double& filled = state_.packed_units[link_];
    filled = std::clamp(filled, std::max(1.0, units_.least), units_.most);
    zeta_ = packing_zeta_ = find_zeta({units_.least > 0 ? filled : 0, filled});
    // Where cuts make the net cost negative, the quotient may lie below the packing's units, and below the least ones.
    if (alpha_at(zeta_) > net_cost_) zeta_ = std::clamp((alpha_height_ - net_cost_) / alpha_slope_, zeta_, units_.most);
    alpha_ = zeta_ < units_.most ? std::clamp(net_cost_, 0.0, alpha_at(zeta_)) : alpha_at(zeta_);
  } else {
    zeta_ = packing_zeta_ = find_zeta(units_);
    alpha_ = alpha_at(zeta_);
  }
  state_.zeta[link_] = zeta_;
  const double zeta = packing_zeta_;
  double income = 0;
#pragma omp simd reduction(+ : income)
  for (int slot = 0; slot < size_; ++slot) {
    const double price = heights_[slot] - zeta * slopes_[slot];
    linking_[slot] = price > 0 ? price : 0.0;
    income += count_[slot] * linking_[slot];
  }
  for (int slot = 0; has_floors_ && slot < size_; ++slot) {
    linking_[slot] += floors_[slot];
    income += count_[slot] * floors_[slot];
  }
  linking_income_ = income;
}

// Returns the knapsack's value. The averaged packing y moves towards the best one by a line search on the step's own
// quadratic model, whose curvature is zeta t sum n (d / mean d) (dy)^2.
double LinkStep::pack() {
  const Network& network = state_.network;
  Knapsack& knapsack = scratch_.knapsack;
  knapsack.reset(network.links[link_].capacity);
  for (int slot = 0; slot < size_; ++slot) {
    if (linking_[slot] <= 0) continue;
    const NetworkCommodity& commodity = network.commodities[state_.support.commodity(slots_[slot])];
    knapsack.add(slot, linking_[slot], commodity.demand, commodity.count);
  }
  const double value = knapsack.solve();
  if (value <= 0) return 0;
  std::vector<double>& packing = scratch_.packing;
  packing.assign(size_, 0);
  knapsack.unpack([&](int slot, int copies) { packing[slot] += copies / count_[slot]; });
  double gain = 0;
  double curvature = 0;
  for (int slot = 0; slot < size_; ++slot) {
    const double change = packing[slot] - packed_[slot];
    gain += count_[slot] * linking_[slot] * change;
    curvature += count_[slot] * demand_[slot] * change * change * (zeta_ * step_);
  }
  const double move = gain >= curvature ? 1 : std::max(rule_.weight, curvature > 0 ? gain / curvature : 0);
  for (int slot = 0; slot < size_; ++slot) packed_[slot] += move * (packing[slot] - packed_[slot]);
  return value;
}

// Returns the link's least term with one unit or more. This is a Frank-Wolfe step: the averaged packing and its units
// move towards the best loading, by a line search like that of pack().
double LinkStep::load_units() {
  const Network& network = state_.network;
  Loading& loading = scratch_.loading;
  loading.reset({net_cost_ - alpha_, network.links[link_].capacity,
                 std::max<std::int64_t>(1, static_cast<std::int64_t>(units_.least)),
                 static_cast<std::int64_t>(units_.most)});
  for (int slot = 0; slot < size_; ++slot) {
    if (linking_[slot] <= 0) continue;
    const NetworkCommodity& commodity = network.commodities[state_.support.commodity(slots_[slot])];
    loading.add(slot, linking_[slot], commodity.demand, commodity.count);
  }
  const double value = loading.solve();
  std::vector<double>& packing = scratch_.packing;
  packing.assign(size_, 0);
  loading.unpack([&](int slot, int copies) { packing[slot] += copies / count_[slot]; });

  double& filled = state_.packed_units[link_];
  const double before = filled;
  const double more_units = static_cast<double>(loading.units()) - before;
  double gain = (alpha_ - net_cost_) * more_units;
  double squares = 0;
#pragma omp simd reduction(+ : gain, squares)
  for (int slot = 0; slot < size_; ++slot) {
    const double change = packing[slot] - before * packed_[slot];
    gain += count_[slot] * linking_[slot] * change;
    squares += count_[slot] * demand_[slot] * change * change;
  }
  const double curvature =
      packing_zeta_ / before * (step_ * squares + (alpha_ > 0 ? alpha_slope_ * more_units * more_units : 0));
  const double move = gain >= curvature ? 1 : std::max(rule_.weight, curvature > 0 ? gain / curvature : 0);
  filled += move * more_units;
  const double kept = (1 - move) * before / filled;
  const double added = move / filled;
  for (int slot = 0; slot < size_; ++slot) packed_[slot] = kept * packed_[slot] + added * packing[slot];
  return value;
}

void LinkStep::scale_multipliers(double factor) {
  alpha_ *= factor;
  linking_income_ *= factor;
  for (int slot = 0; slot < size_; ++slot) linking_[slot] *= factor;
}

void LinkStep::solve_subproblem() {
  enter(Stage::solved);
  if (loads_) {
    built_value_ = load_units();
    // As below. The term is concave in the multipliers, and without them it is the cost of one unit.
    if (zeta_ < 1 && units_.least == 0 && built_value_ < 0 && net_cost_ > 0) {
      scale_multipliers(net_cost_ / (net_cost_ - built_value_));
      built_value_ = 0;
    }
  } else if (packs_) {
    linking_income_ = pack();
  } else if (state_.uses_knapsacks) {
    std::fill_n(packed_, size_, 1.0);
    state_.packed_units[link_] = 1;
  }
  // A link that is not fully built loses more by an excess of income than its users gain.
  if (!loads_ && zeta_ < units_.most && income() > net_cost_) scale_multipliers(net_cost_ / income());
  state_.trial.capacity[forward_arc(link_)] = alpha_;
}

double LinkStep::set_lengths() {
  enter(Stage::done);
  const double rate = unit_cost_ + alpha_ / capacity_;
#pragma omp simd
  for (int slot = 0; slot < size_; ++slot) length_[slot] = demand_[slot] * rate + linking_[slot];
  // The floors were set before alpha moved, so w makes up what is still missing.
  for (int slot = 0; has_floors_ && slot < size_; ++slot) {
    const double missing = add_cut_length(cut_length_[slot], length_[slot], linking_[slot]);
    linking_income_ += count_[slot] * missing;
    built_value_ -= count_[slot] * missing;
  }
  if (loads_) return units_.least > 0 ? built_value_ : std::min(0.0, built_value_);
  const double reduced_cost = net_cost_ - alpha_ - linking_income_;
  return reduced_cost * (reduced_cost < 0 ? units_.most : units_.least);
}

// Inlining the stages keeps the step's members in registers.
[[gnu::flatten]] double step_links(DualState& state, IndexRange<LinkId> links, StepRule rule,
                                   const StepParameters& parameters, LinkStep::Scratch& scratch) {
  double sum = 0;
  for (const LinkId link : links) {
    if (state.network.links[link].max_units == 0) continue;
    if (!state.network.links[link].is_plain()) {
      sum += scratch.catalogue_step.run(state, link, rule, parameters);
      continue;
    }
    // Most links of a dense network have no pair. Unless cuts or a split force units on one, it only stays closed.
    const double alpha = state.centre.capacity[forward_arc(link)];
    if (state.support.slots(link).size() == 0 && state.units[link].least == 0 &&
        alpha <= state.fixed_cost[link] - state.cut_income[link]) {
      state.trial.capacity[forward_arc(link)] = alpha;
      state.zeta[link] = 0;
      state.design[link] *= 1 - design_weight(rule, parameters);
      state.packed_units[link] = 1;
      continue;
    }
    LinkStep step(state, link, rule, parameters, scratch);
    step.average_flows();
    step.propose();
    step.project();
    step.solve_subproblem();
    sum += step.set_lengths();
  }
  return sum;
}

}  // namespace ndcl

#include "bound/arc_step.hpp"

#include <algorithm>
#include <cmath>

#include "model/tolerances.hpp"

namespace ndcl {
namespace {

constexpr double zeta_tolerance = 0.0001;
constexpr double capacity_pace = 1.5;  // Of alpha's step against w's.
constexpr double idle_pace = 5;        // The further factor on an arc without load.
constexpr double idle_sharpness = 100;
constexpr double transfer_share = 0.01;
constexpr double design_recency = 0.05;  // The least weight of the newest zeta in the averaged design.
constexpr double design_lead = 4;        // How much faster than the flows the design is averaged.

}  // namespace

/// One arc's stretch of the arrays by slot.
struct ArcStep::Slots {
  Slots(DualState& state, int begin, int end)
      : size(end - begin),
        demand(state.demand.data() + begin),
        count(state.count.data() + begin),
        centre(state.centre.link.data() + begin),
        toll(state.toll.data() + begin),
        used(state.used.data() + begin),
        flow(state.flow.data() + begin),
        packed(state.packed.data() + begin),
        phantom(state.phantom.data() + begin),
        link(state.trial.link.data() + begin),
        length(state.trial.length.data() + begin) {}

  int size;
  const double* demand;
  const double* count;
  const double* centre;
  const double* toll;
  std::uint8_t* used;
  double* flow;
  double* packed;
  double* phantom;
  double* link;
  double* length;
};

// The least zeta in the range at which the arc's income alpha + sum w y fits the budget. The income is convex and
// piecewise linear in zeta, so after one step Newton's method climbs to the root from the left.
double ArcStep::find_zeta(const Slots& slots, Line capacity, double budget, UnitRange range, double guess) const {
  if (budget < 0 || range.least == range.most) return range.most;
  const double* const heights = heights_.data();
  const double* const slopes = slopes_.data();
  double zeta = guess;
  for (int round = 0; round < 12; ++round) {
    const double alpha = capacity.height - zeta * capacity.slope;
    double income = std::max(0.0, alpha);
    double descent = alpha > 0 ? capacity.slope : 0;
#pragma omp simd reduction(+ : income, descent)
    for (int slot = 0; slot < slots.size; ++slot) {
      const double price = heights[slot] - zeta * slopes[slot];
      const double share = slots.count[slot] * slots.packed[slot];
      const double paying = price > 0 ? share : 0.0;
      income += paying * price;
      descent += paying * slopes[slot];
    }
    const double next =
        descent > 0 ? std::clamp(zeta + (income - budget) / descent, range.least, range.most) : range.least;
    if (descent == 0 && round > 0) return zeta;
    if (std::abs(next - zeta) < zeta_tolerance) return next;
    zeta = next;
  }
  return zeta;
}

// Solves the arc's knapsack at the trial prices and returns its value. The average packing y moves towards the best
// one by a line search on the step's own quadratic model, whose curvature is reach * sum n d (dy)^2.
double ArcStep::pack(const Network& network, const Support& support, int arc, const Slots& slots, double reach,
                     double weight) {
  const int first = support.first(arc);
  knapsack_.reset(network.arcs[arc].capacity);
  for (int slot = 0; slot < slots.size; ++slot) {
    if (slots.link[slot] <= 0) continue;
    const NetworkCommodity& commodity = network.commodities[support.commodity(first + slot)];
    knapsack_.add(slot, slots.link[slot], commodity.demand, commodity.count);
  }
  const double value = knapsack_.solve();
  packing_.assign(slots.size, 0);
  knapsack_.unpack([&](int slot, int copies) { packing_[slot] += copies / slots.count[slot]; });
  double gain = 0;
  double curvature = 0;
  for (int slot = 0; slot < slots.size; ++slot) {
    const double change = packing_[slot] - slots.packed[slot];
    gain += slots.count[slot] * slots.link[slot] * change;
    curvature += slots.count[slot] * slots.demand[slot] * change * change * reach;
  }
  const double move = gain >= curvature ? 1 : std::max(weight, gain / std::max(curvature, 1e-300));
  if (value <= 0) return 0;
  for (int slot = 0; slot < slots.size; ++slot) slots.packed[slot] += move * (packing_[slot] - slots.packed[slot]);
  return value;
}

// w = max(0, w_centre + t (d / mean d) (flow - zeta y)),  alpha = max(0, alpha_centre + t (load - u zeta) / mean d).
double ArcStep::run(const Network& network, const Support& support, int arc, const StepRule& rule, DualState& state) {
  const NetworkArc& data = network.arcs[arc];
  const Slots slots(state, support.first(arc), support.first(arc + 1));
  const double budget = state.fixed_cost[arc] - state.rebate[arc];
  const UnitRange units = state.units[arc];
  const auto capacity = static_cast<double>(data.capacity);
  const double step = rule.size / network.mean_demand;
  const double link_step = rule.strong ? step : 0;
  if (data.units == 0) return 0;
  if (std::ssize(heights_) < slots.size) {
    heights_.resize(slots.size);
    slopes_.resize(slots.size);
    floors_.resize(slots.size);
  }

  double load = 0;
  double offered = 0;
  double* const heights = heights_.data();
  double* const slopes = slopes_.data();
#pragma omp simd reduction(+ : load, offered)
  for (int slot = 0; slot < slots.size; ++slot) {
    const double flow = slots.flow[slot] + rule.weight * (slots.used[slot] - slots.flow[slot]);
    const double volume = slots.count[slot] * slots.demand[slot];
    slots.flow[slot] = flow;
    load += volume * flow;
    offered += volume;
    heights[slot] = slots.centre[slot] + link_step * slots.demand[slot] * flow;
    slopes[slot] = link_step * slots.demand[slot] * slots.packed[slot];
  }
  std::fill_n(slots.used, slots.size, 0);

  // Alpha charges for all of the capacity, and the knapsack only for what is packed. So moving some of alpha into the
  // w of the support changes no length there, and can only lower the arc's income.
  const bool packs = rule.knapsack && data.units == 1 && offered > capacity;
  const double transfer = packs ? transfer_share * state.centre.capacity[arc] : 0;
  for (int slot = 0; transfer > 0 && slot < slots.size; ++slot)
    heights[slot] += transfer / capacity * slots.demand[slot];

  // A toll must not make a length negative. That puts a floor under w, which the arc pays for first.
  const bool tolls = state.tolled[arc] != 0;
  const double last_rate = data.unit_cost + state.centre.capacity[arc] / capacity;
  double floor_income = 0;
  for (int slot = 0; tolls && slot < slots.size; ++slot) {
    floors_[slot] = std::max(0.0, -slots.toll[slot] - slots.demand[slot] * last_rate);
    heights[slot] -= floors_[slot];
    floor_income += slots.count[slot] * slots.packed[slot] * floors_[slot];
    load += slots.count[slot] * slots.demand[slot] * slots.phantom[slot];
  }

  // On an idle arc alpha gives way easily, or it would hold back every cut that the arc is in.
  const double capacity_step = step * capacity_pace * (1 + idle_pace / (1 + idle_sharpness * load / capacity));
  const Line line{state.centre.capacity[arc] - transfer + capacity_step * load, capacity_step * capacity};
  const double zeta = find_zeta(slots, line, budget - floor_income, units, state.zeta[arc]);
  state.zeta[arc] = zeta;
  const double recency = std::min(1.0, design_recency + design_lead * rule.weight);
  state.design[arc] += recency * (zeta - state.design[arc]);
  double alpha = std::max(0.0, line.height - zeta * line.slope);
  double links = 0;
#pragma omp simd reduction(+ : links)
  for (int slot = 0; slot < slots.size; ++slot) {
    const double price = heights[slot] - zeta * slopes[slot];
    slots.link[slot] = price > 0 ? price : 0.0;
    links += slots.count[slot] * slots.link[slot];
  }
  for (int slot = 0; tolls && slot < slots.size; ++slot) {
    const double held = floors_[slot] > 0 ? std::max(0.0, zeta * slopes[slot] - heights[slot]) : 0;
    slots.phantom[slot] += recency * (std::min(units.most, held / (step * slots.demand[slot])) - slots.phantom[slot]);
    slots.link[slot] += floors_[slot];
    links += slots.count[slot] * floors_[slot];
  }
  if (packs) {
    links = pack(network, support, arc, slots, zeta * step, rule.weight);
  } else if (rule.knapsack) {
    std::fill_n(slots.packed, slots.size, 1.0);
  }

  // An arc that is not fully built loses more by an excess of income than its users gain.
  double shrink = 1;
  if (zeta < units.most && alpha + links > budget) shrink = budget / (alpha + links);
  alpha *= shrink;
  links *= shrink;
  state.trial.capacity[arc] = alpha;

  const double rate = data.unit_cost + alpha / capacity;
  for (int slot = 0; slot < slots.size; ++slot) {
    slots.link[slot] *= shrink;
    slots.length[slot] = slots.demand[slot] * rate + slots.link[slot];
  }
  // The floors were set before alpha moved, so make up what is still missing.
  for (int slot = 0; tolls && slot < slots.size; ++slot) {
    if (slots.toll[slot] == 0) continue;
    slots.length[slot] += slots.toll[slot];
    const double missing = std::max(0.0, tolerance::length_margin * std::abs(slots.toll[slot]) - slots.length[slot]);
    slots.link[slot] += missing;
    slots.length[slot] += missing;
    links += slots.count[slot] * missing;
  }
  const double reduced_cost = budget - alpha - links;
  return reduced_cost * (reduced_cost < 0 ? units.most : units.least);
}

}  // namespace ndcl

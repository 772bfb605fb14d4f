#include "bound/relaxation/relaxation.hpp"

#include <algorithm>
#include <utility>

#include "model/numbers/tolerances.hpp"
#include "runtime/invariants.hpp"

namespace ndcl {

Pricing Relaxation::exact_pass() {
  const Pricing pricing = price_centre();
  if (!pricing.routes_all()) return pricing;
  const Network& network = state().network;
  const std::int64_t terms =
      std::int64_t{network.node_count} + network.arc_count() + network.commodity_count() + pool().size();
  // The cost of the forced units may have cancelled against as much again in the sum over the links.
  const double magnitude = pricing.total + (state().centre.magnitude + 2 * forced_cost_);
  bound_ = LowerBound(estimate() - tolerance::bound_round_off(terms) * magnitude);
  return pricing;
}

void Relaxation::restrict_to(const std::vector<Side>& sides) {
  std::vector<Side> on_flows;
  for (const Side& side : sides) {
    if (side.split.is_on_flow()) {
      on_flows.push_back(side);
    } else {
      restrict_units(side);
    }
  }
  if (!on_flows.empty()) limit_flows(on_flows);
  evaluate_centre();
}

void Relaxation::restrict_units(const Side& side) {
  DualState& state = edit_state();
  const VariableId variable = side.split.variable;
  const LinkId link = state.network.variables[variable].link;
  UnitRange& units = state.units[variable];
  const auto most_below = static_cast<double>(side.split.most_below);
  ensure(units.least <= most_below && most_below < units.most, "a split lies inside its variable's range");
  if (side.upper) {
    forced_cost_ += (most_below + 1 - units.least) * state.fixed_cost[variable];
    units.least = most_below + 1;
  } else {
    units.most = most_below;
  }
  if (!state.network.links[link].is_plain()) propagate(link);
  const auto clamp = [&](VariableId own) {
    ensure(state.units[own].least <= state.units[own].most, "a split leaves every variable a value");
    state.design[own] = std::clamp(state.design[own], state.units[own].least, state.units[own].most);
  };
  clamp(link);
  for (const VariableId size : state.network.sizes_of(link)) clamp(size);
}

// Afterwards each value in a variable's range is that of some installation, so no later split has an empty side.
void Relaxation::propagate(LinkId link) {
  DualState& state = edit_state();
  const IndexRange<VariableId> sizes = state.network.sizes_of(link);
  UnitRange& activation = state.units[link];
  bool is_forced = false;
  for (const VariableId size : sizes) is_forced = is_forced || state.units[size].least > 0;
  int allowed = 0;
  VariableId cheapest;
  for (const VariableId size : sizes) {
    UnitRange& units = state.units[size];
    if (activation.most == 0 || (is_forced && units.least == 0 && state.network.links[link].catalogue().one_size))
      units.most = 0;
    if (units.most == 0) continue;
    if (allowed++ == 0 || state.fixed_cost[size] < state.fixed_cost[cheapest]) cheapest = size;
  }
  if (allowed == 0) activation.most = 0;
  if (is_forced) activation.least = 1;
  if (activation.least == 0) return;
  forced_cost_ += state.fixed_cost[link] + state.fixed_cost[cheapest];
  if (allowed == 1) state.units[cheapest].least = std::max(1.0, state.units[cheapest].least);
}

// An arc that is banned costs more than any design, so a commodity that cannot avoid it ends the leaf.
void Relaxation::limit_flows(const std::vector<Side>& sides) {
  const Network& network = state().network;
  const double ban = 4 * (network.instance.cost_ceiling() + 1);
  std::vector<Cut> rows;
  std::vector<double> prices;
  std::vector<ArcUse> banned;
  for (const Side& side : sides) {
    const Cut& row = rows.emplace_back(flow_limit(network, side));
    prices.push_back(row.least == 0 ? ban : 0);
    for (const FlowTerm& term : row.flow) {
      if (row.least == 0) banned.push_back({term.arc, term.commodity});
    }
  }
  impose(std::move(rows), prices);
  DualState& state = edit_state();
  for (const ArcUse use : banned) {
    const SlotId slot = state.support.slot(use);
    state.flow[slot] = 0;
    state.centre.linking[slot] = 0;
  }
}

void Relaxation::resume(const DualStart& start, std::vector<Cut> cuts, const std::vector<double>& cut_prices) {
  widen(start.pairs_in(state().network));
  start.load_centre(edit_state());
  use_knapsacks(state().uses_knapsacks);
  start.load_packings(edit_state());
  add_cuts(std::move(cuts));
  load_cut_prices(cut_prices, edit_state());
  evaluate_centre();
}

void Relaxation::move_centre(const DualStart& start) {
  widen(start.pairs_in(state().network));
  if (!start.prices.capacity_prices.empty()) std::ranges::fill(edit_state().centre.linking, 0);
  start.load_centre(edit_state());
  evaluate_centre();
}

void Relaxation::price_first_cut(Cut cut, double price) {
  ensure(pool().size() == 0, "the pool is empty before its first cut");
  add_cuts({std::move(cut)});
  load_cut_prices({price}, edit_state());
}

void PerturbedRelaxation::scale_fixed_costs(const ByLink<double>& factors) {
  DualState& state = edit_state();
  for (const VariableId id : state.fixed_cost.ids()) {
    const DesignVariable& variable = state.network.variables[id];
    state.fixed_cost[id] = variable.fixed_cost * factors[variable.link];
  }
}

}  // namespace ndcl

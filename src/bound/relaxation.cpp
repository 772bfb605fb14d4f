#include "bound/relaxation.hpp"

#include <algorithm>
#include <utility>

#include "model/tolerances.hpp"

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
  const LinkId link = side.split.link;
  UnitRange& units = state.units[link];
  const auto most_below = static_cast<double>(side.split.most_below);
  if (side.upper) {
    forced_cost_ += std::max(0.0, most_below + 1 - units.least) * state.fixed_cost[link];
    units.least = std::max(units.least, most_below + 1);
  } else {
    units.most = std::min(units.most, most_below);
  }
  state.design[link] = std::clamp(state.design[link], units.least, units.most);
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

}  // namespace ndcl

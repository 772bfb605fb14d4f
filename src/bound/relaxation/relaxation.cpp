#include "bound/relaxation/relaxation.hpp"

#include <algorithm>
#include <utility>

#include "model/numbers/tolerances.hpp"
#include "runtime/invariants.hpp"

namespace ndcl {

namespace {

/// Of the units that the domain asks for. An activation asks for one of the cheapest size that is left.
double forced_cost(const DualState& state) {
  double cost = 0;
  for (const VariableId variable : state.fixed_cost.ids()) {
    const std::int64_t least = state.domain.units(variable).least;
    cost += static_cast<double>(least) * state.fixed_cost[variable];
    const LinkId link = state.network.variables[variable].link;
    if (least == 0 || variable != state.network.activation_of(link)) continue;
    double cheapest = std::numeric_limits<double>::infinity();
    for (const VariableId size : state.network.sizes_of(link)) {
      if (state.domain.units(size).most > 0) cheapest = std::min(cheapest, state.fixed_cost[size]);
    }
    cost += cheapest;
  }
  return cost;
}

}  // namespace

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

void Relaxation::restrict_to(const std::vector<Branch>& branches, std::span<const LinkId> closed,
                             const DualPoint* start) {
  const Network& network = state().network;
  if (start != nullptr) {
    ByCommodity<std::vector<ArcId>> needed(network.commodities.size());
    for (const DualPoint::Pair& pair : start->pairs) needed[pair.use.commodity].push_back(pair.use.arc);
    widen(needed);
    edit_state().load(*start);
  }
  std::vector<Branch> on_flows;
  for (const Branch& branch : branches)
    branch.disjunction.is_on_flow() ? on_flows.push_back(branch) : restrict_units(branch);
  for (const LinkId link : closed) narrow(link, {});
  forced_cost_ = forced_cost(state());
  if (!on_flows.empty()) limit_flows(on_flows, start != nullptr ? std::span(start->cut) : std::span<const double>());
  evaluate_centre();
}

void Relaxation::restrict_units(const Branch& branch) {
  const auto [variable, use, most_below] = branch.disjunction;
  const UnitRange units = state().domain.units(variable);
  ensure(units.least <= most_below && most_below < units.most, "a disjunction lies inside its variable's range");
  narrow(variable, branch.upper ? UnitRange{most_below + 1, units.most} : UnitRange{0, most_below});
}

void Relaxation::narrow(VariableId variable, UnitRange range) {
  DualState& state = edit_state();
  const LinkId link = state.network.variables[variable].link;
  state.domain.narrow(variable, range);
  state.domain.propagate(state.network, link);
  if (state.domain.is_closed(link)) {
    ++state.closed_links;
    state.zeta[link] = 0;
    for (const ArcId arc : state.network.arcs_over[link]) state.centre.capacity[arc] = state.trial.capacity[arc] = 0;
  }
  const auto clamp = [&](VariableId own) {
    state.design[own] = Interval::of(state.domain.units(own)).clamp(state.design[own]);
  };
  clamp(link);
  for (const VariableId size : state.network.sizes_of(link)) clamp(size);
}

// An arc that is banned costs more than any design, so a commodity that cannot avoid it ends the leaf.
void Relaxation::limit_flows(const std::vector<Branch>& branches, std::span<const double> known) {
  const Network& network = state().network;
  const double ban = 4 * (network.instance.cost_ceiling() + 1);
  std::vector<Cut> rows;
  std::vector<double> prices;
  std::vector<ArcUse> banned;
  for (const Branch& branch : branches) {
    const Cut& row = rows.emplace_back(flow_limit(network, branch));
    const std::size_t place = pool().size() + prices.size();
    prices.push_back(row.least == 0 ? ban : place < known.size() ? known[place] : 0);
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
  const int place = pool().size();
  add_cuts({std::move(cut)});
  ensure(pool().size() == place + 1, "before the first cut, the pool holds only rows that stay");
  std::vector<double> prices = state().centre.cut;
  prices.back() = price;
  load_cut_prices(prices, edit_state());
}

void PerturbedRelaxation::scale_fixed_costs(const ByLink<double>& factors) {
  DualState& state = edit_state();
  for (const VariableId id : state.fixed_cost.ids()) {
    const DesignVariable& variable = state.network.variables[id];
    state.fixed_cost[id] = variable.fixed_cost * factors[variable.link];
  }
}

}  // namespace ndcl

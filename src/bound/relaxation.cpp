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

void Relaxation::restrict_to(const std::vector<Restriction>& restrictions) {
  DualState& state = edit_state();
  for (const auto& [link, range] : restrictions) {
    UnitRange& units = state.units[link];
    forced_cost_ += std::max(0.0, range.least - units.least) * state.fixed_cost[link];
    units = {std::max(units.least, range.least), std::min(units.most, range.most)};
    state.design[link] = std::clamp(state.design[link], units.least, units.most);
  }
  evaluate_centre();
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
  start.load_centre(edit_state());
  evaluate_centre();
}

}  // namespace ndcl

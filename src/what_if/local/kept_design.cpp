#include "what_if/local/kept_design.hpp"

#include <algorithm>

#include "model/worth_unit.hpp"

namespace ndcl {

KeptDesign::KeptDesign(const Instance& stated, const Paid* built, Exact total, const Solution& base,
                       const std::vector<double>& units)
    : instance(stated),
      paid(built),
      design(base.design.value()),
      cost(std::move(total)),
      routes(design, stated.commodity_count()),
      arc_ends(stated.node_count(), 2 * stated.arc_count(),
               [&](int end) { return end % 2 == 0 ? stated.arcs()[end / 2].tail : stated.arcs()[end / 2].head; }),
      visitors(stated.nodes().size()),
      open(stated.arcs().size()),
      fractional_units(units),
      shadow_prices(stated.arcs().size()) {
  double load = 0;
  for (int index = 0; index < stated.commodity_count(); ++index) {
    const Commodity& commodity = stated.commodities()[index];
    const auto visit = [&](int node) {
      if (visitors[node].empty() || visitors[node].back() != index) visitors[node].push_back(index);
    };
    visit(commodity.origin);
    visit(commodity.destination);
    for (const Route& route : routes[index]) {
      for (const RouteStep& step : steps_of(stated, route)) visit(step.to);
      load += commodity.demand * static_cast<double>(route.count) * static_cast<double>(route.arcs.size());
    }
  }
  for (const OpenArc& one : design.open_arcs) open[one.arc] = &one;
  if (load > 0) typical_load = load / static_cast<double>(design.open_arcs.size());
  fractional_units.resize(stated.arcs().size());
  for (int arc = 0; arc < std::min(std::ssize(base.arc_worths), std::ssize(shadow_prices)); ++arc) {
    const double capacity = std::min(worth_unit(stated, arc).capacity, load);
    if (capacity > 0) shadow_prices[arc] = std::max(0.0, base.arc_worths[arc]) / capacity;
  }
}

}  // namespace ndcl

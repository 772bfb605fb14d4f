#include "what_if/frozen.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "what_if/editing/sizes.hpp"

namespace ndcl {
namespace {

/// The least power of ten above `wanted`, or the greatest that leaves every copy's price within the limit.
LossPrice loss_price_above(double wanted, const Instance& instance) {
  constexpr double widest_power = 200;  // Beyond any quotient of two numbers that a user would state.
  double largest_demand = 0;
  for (const Commodity& commodity : instance.commodities()) largest_demand = std::max(largest_demand, commodity.demand);
  const auto power_of = [&](double value) {
    return static_cast<int>(std::clamp(std::floor(std::log10(value)), -widest_power, widest_power));
  };
  const int needed = wanted > 0 ? power_of(2 * wanted) + 1 : 0;
  const int allowed = power_of(limits::magnitude / 2 / largest_demand);
  const Exact price(1, std::min(needed, allowed));
  return {price, price.nearest() > wanted};
}

}  // namespace

Edited frozen(const Variant& variant) {
  const Instance& instance = variant.instance();
  std::vector<Arc> arcs = instance.arcs();
  std::vector<Forced> forced(arcs.size());
  for (int index = 0; index < instance.arc_count(); ++index) {
    const Standing standing = variant.standing(index);
    const int chosen = standing.leaves_choice() ? standing.cheapest_size() : -1;
    for (int at = 0; at < arcs[index].size_count(); ++at) {
      Size size = arcs[index].size(at);
      size.max_units = at == chosen ? 1 : standing.units(at);
      if (at == chosen || standing.is_forced(at)) forced[index].push_back(at);
      set_size(arcs[index], at, std::move(size));
    }
  }
  std::vector<Node> nodes = instance.nodes();
  for (int index = 0; index < instance.node_count(); ++index) {
    if (variant.hub_cost(index) > 0) nodes[index].hub_capacity = 0;
  }
  std::vector<Commodity> commodities = instance.commodities();
  for (int index = 0; index < instance.commodity_count(); ++index) {
    if (variant.may_lose(index)) commodities[index].unserved_cost = 0;
  }
  return {{std::move(nodes), std::move(arcs), std::move(commodities), {}, {}, instance.layout()}, std::move(forced)};
}

double LossPrice::of(const Commodity& commodity) const { return (per_demand * Exact(commodity.demand)).nearest(); }

LossPrice mild_loss_price(const Variant& variant) {
  const Instance& instance = variant.instance();
  std::vector<double> dearest_way_on(instance.nodes().size());
  for (const Arc& arc : instance.arcs()) {
    if (is_closed(arc)) continue;
    for (const int node : {arc.tail, arc.is_two_way() ? arc.head : arc.tail})
      dearest_way_on[node] = std::max(dearest_way_on[node], arc.unit_cost + instance.nodes()[node].handling_cost);
  }
  double displaced = 0;  // Demand that has a price of its own gives way.
  for (const Commodity& commodity : instance.commodities()) {
    if (commodity.is_optional()) displaced = std::max(displaced, *commodity.unserved_cost / commodity.demand);
  }
  return {loss_price_above(std::reduce(dearest_way_on.begin(), dearest_way_on.end(), displaced), instance).per_demand};
}

LossPrice decisive_loss_price(const Variant& variant) {
  const Instance& instance = variant.instance();
  const double least_loss = static_cast<double>(instance.load_step()) / instance.load_scale();
  LossPrice price = loss_price_above(instance.cost_ceiling() / least_loss, instance);
  const auto is_exact = [&](const Commodity& one) {
    return Exact(price.of(one)) == price.per_demand * Exact(one.demand);
  };
  price.is_decisive =
      price.is_decisive && !instance.has_rounded_loads() && std::ranges::all_of(instance.commodities(), is_exact);
  return price;
}

}  // namespace ndcl

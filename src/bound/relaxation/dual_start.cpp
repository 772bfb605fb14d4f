#include "bound/relaxation/dual_start.hpp"

#include <algorithm>
#include <optional>

#include "bound/relaxation/dual_state.hpp"

namespace ndcl {
namespace {

/// 0 for what is not a number from 0 to `most`.
double within(double value, double most) { return value >= 0 && value <= most ? value : 0; }

/// Prices far above any design's cost prove nothing more, and only cost precision.
double highest_price(const Network& network) { return 1e3 * (1 + network.instance.cost_ceiling()); }

template <class Stated>
std::optional<ArcUse> fitting_pair(const Network& network, const Stated& stated) {
  const ArcUse use{ArcId(stated.arc), CommodityId(stated.commodity)};
  if (!network.arcs.ids().contains(use.arc) || !network.commodities.ids().contains(use.commodity)) return std::nullopt;
  const NetworkCommodity& commodity = network.commodities[use.commodity];
  const bool fits = commodity.count > 0 && network.domain.allows(use.arc, commodity.demand);
  return fits ? std::optional(use) : std::nullopt;
}

/// Calls visit(pair, item) for each of the items that fits the network.
template <class Stated, class Visit>
void for_each_fitting(const Network& network, const std::vector<Stated>& items, const Visit& visit) {
  for (const Stated& item : items) {
    if (const std::optional<ArcUse> use = fitting_pair(network, item)) visit(*use, item);
  }
}

}  // namespace

ByCommodity<std::vector<ArcId>> DualStart::pairs_in(const Network& network) const {
  ByCommodity<std::vector<ArcId>> arcs(network.commodities.size());
  const auto add = [&](ArcUse use, const auto& /*item*/) { arcs[use.commodity].push_back(use.arc); };
  for_each_fitting(network, averages, add);
  for_each_fitting(network, prices.link_prices, add);
  return arcs;
}

void DualStart::load_centre(DualState& state) const {
  const Network& network = state.network;
  const double most = highest_price(network);
  for (const VariableId variable :
       IndexRange<VariableId>{0, static_cast<int>(std::min(design.size(), network.variables.size()))}) {
    const DesignVariable& data = network.variables[variable];
    // A start that knows only the links gives the units of their stand-ins.
    const bool is_activation = variable == network.activation_of(data.link);
    const double units = is_activation ? std::min(1.0, design[variable.number()]) : design[variable.number()];
    if (network.domain.allows(network, data.link))
      state.design[variable] = within(units, static_cast<double>(data.max_units));
  }
  for (const ArcId arc : network.arcs.ids()) {
    const LinkId link = network.arcs[arc].link;
    const int stated = network.links[link].is_shared() ? link.number() : arc.number();
    if (network.domain.allows(network, link) && stated < std::ssize(prices.capacity_prices))
      state.centre.capacity[arc] = within(
          prices.capacity_prices[stated] / network.links[link].stated_alpha_factor(network.instance.load_scale()),
          most);
  }
  for_each_fitting(network, prices.link_prices, [&](ArcUse use, const Certificate::LinkPrice& stated) {
    if (state.uses_linking) state.centre.linking[state.support.slot(use)] = within(stated.price, most);
  });

  // A commodity that is new keeps the flow of its first path.
  ByCommodity<bool> has_flow(network.commodities.size());
  for_each_fitting(network, averages, [&](ArcUse use, const Average& /*average*/) { has_flow[use.commodity] = true; });
  for (const SlotId slot : state.flow.ids()) state.flow[slot] *= has_flow[state.support.commodity(slot)] ? 0 : 1;
  for_each_fitting(network, averages, [&](ArcUse use, const Average& average) {
    state.flow[state.support.slot(use)] = within(average.flow, 1);
  });
}

void DualStart::load_packings(DualState& state) const {
  if (!state.uses_knapsacks) return;
  for_each_fitting(state.network, averages, [&](ArcUse use, const Average& average) {
    if (average.packed >= 0) state.packed[state.support.slot(use)] = std::min(average.packed, 1.0);
  });
}

DualStart renumbered(DualStart start, const Instance& from, const Instance& to) {
  const auto keeps_numbers = [](const Instance& instance) {
    return std::ranges::all_of(instance.arcs(), &Arc::is_plain) && !instance.has_hubs() &&
           !instance.has_optional_demand() && !instance.has_layout();
  };
  if (keeps_numbers(from) && keeps_numbers(to)) return start;
  const Network before(from);
  const Network after(to);
  std::vector<int> arcs(before.arcs.size(), -1);
  DualStart moved = start;
  moved.prices.capacity_prices = stated_alpha(after, spread_over_arcs(after, opening_costs(after)));
  moved.design.assign(after.variables.size(), 0);
  const auto carry = [](const std::vector<double>& source, int old, std::vector<double>& target, int fresh,
                        double factor) {
    if (old < std::ssize(source)) target[fresh] = factor * source[old];
  };
  for (const LinkId link : before.links.ids()) {
    const LinkId fresh(after.rewriting->arc_like(*before.rewriting, link.number()));
    if (!fresh.exists()) continue;
    for (int way = 0; way < std::min(std::ssize(before.arcs_over[link]), std::ssize(after.arcs_over[fresh])); ++way) {
      const int old = before.arcs_over[link][way].number();
      arcs[old] = after.arcs_over[fresh][way].number();
      const auto per_demand = [&](const Network& network, LinkId own) {
        const Link& data = network.links[own];
        const double scale = network.instance.load_scale();
        return data.max_units > 0 ? scale / static_cast<double>(data.capacity) / data.stated_alpha_factor(scale) : 1;
      };
      carry(start.prices.capacity_prices, old, moved.prices.capacity_prices, arcs[old],
            per_demand(before, link) / per_demand(after, fresh));
    }
    carry(start.design, link.number(), moved.design, fresh.number(), 1);
    for (int size = 0; size < std::min(before.sizes_of(link).size(), after.sizes_of(fresh).size()); ++size)
      carry(start.design, before.sizes_of(link)[size].number(), moved.design, after.sizes_of(fresh)[size].number(), 1);
  }
  const auto move_arc = [&](int& arc) { arc = arc >= 0 && arc < std::ssize(arcs) ? arcs[arc] : -1; };
  for (Certificate::LinkPrice& price : moved.prices.link_prices) move_arc(price.arc);
  for (DualStart::Average& average : moved.averages) move_arc(average.arc);
  for (Certificate::PricedCut& cut : moved.prices.cuts) {
    auto* cutset = std::get_if<CutsetDerivation>(&cut.derivation);
    if (cutset == nullptr) continue;
    std::ranges::for_each(cutset->flow_arcs, move_arc);
    std::ranges::for_each(cutset->full_arcs, move_arc);
    for (int& node : cutset->nodes) node = after.rewriting->node_like(*before.rewriting, node);
    std::erase(cutset->nodes, -1);
  }
  return moved;
}

void load_cut_prices(const std::vector<double>& prices, DualState& state) {
  const double most = highest_price(state.network);
  std::ranges::transform(prices, state.centre.cut.begin(), [&](double price) { return within(price, most); });
}

}  // namespace ndcl

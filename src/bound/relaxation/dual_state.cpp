#include "bound/relaxation/dual_state.hpp"

#include <utility>

#include "runtime/parallel.hpp"

namespace ndcl {

ByArc<double> spread_over_arcs(const Network& network, const ByLink<double>& alpha) {
  ByArc<double> spread;
  spread.reserve(network.arcs.size());
  for (const NetworkArc& arc : network.arcs) {
    const Link& link = network.links[arc.link];
    double share = link.is_duplex() ? 0.5 : 1;
    if (!link.is_plain() && link.fixed_cost > 0)
      share *= std::min(1.0, link.catalogue().least_rate() * static_cast<double>(link.capacity) / link.fixed_cost);
    spread.push_back(share * alpha[arc.link]);
  }
  return spread;
}

double stated_alpha_factor(const Network& network, ArcId arc) {
  const Link& link = network.link_of(arc);
  if (link.max_units == 0) return 0;
  return link.is_plain() ? 1 : network.instance.load_scale() / static_cast<double>(link.capacity);
}

std::vector<double> stated_alpha(const Network& network, const ByArc<double>& alpha) {
  std::vector<double> stated = alpha.values();
  for (const ArcId arc : alpha.ids()) stated[arc.number()] *= stated_alpha_factor(network, arc);
  return stated;
}

DualState::DualState(const Network& source) : network(source), support(source) {
  for (const DesignVariable& variable : network.variables) {
    fixed_cost.push_back(variable.fixed_cost);
    units.push_back({0, static_cast<double>(variable.max_units)});
  }
  centre.capacity = trial.capacity = spread_over_arcs(network, opening_costs(network));
  for (auto* values : {&cut_income, &design}) values->resize(network.variables.size());
  zeta.resize(network.links.size());
  packed_units.assign(network.variables.size(), 1);
  has_flow_terms.resize(network.links.size());
}

bool DualState::has_many_steps(LinkId link) const {
  const Link& data = network.links[link];
  if (data.is_plain()) return data.max_units > 1;
  const Catalogue& catalogue = data.catalogue();
  return catalogue.existing > 0 || catalogue.sizes.size() != 1 || catalogue.sizes.front().max_units > 1;
}

double DualState::packed_capacity(LinkId link) const {
  auto capacity = static_cast<double>(network.links[link].existing());
  for (const VariableId size : network.sizes_of(link))
    capacity += packed_units[size] * static_cast<double>(network.variables[size].capacity);
  return capacity;
}

void DualState::price_by_unit(LinkId link) {
  const Link& data = network.links[link];
  if (!data.is_plain()) {
    if (!packs(link) || data.max_units == 0) return;
    const double share = std::min(1.0, static_cast<double>(data.capacity) / packed_capacity(link));
    double moved = 0;
    for (const SlotId slot : support.slots(link)) {
      moved += (1 - share) * share * count[slot] * flow[slot] * centre.linking[slot];
      centre.linking[slot] *= share;
    }
    for (const ArcId arc : network.arcs_over[link]) centre.capacity[arc] += moved / (data.is_duplex() ? 2 : 1);
    return;
  }
  const double share = 1 / packed_units[link];
  if (share >= 1) return;
  for (const SlotId slot : support.slots(link)) {
    centre.capacity[forward_arc(link)] += (1 - share) * count[slot] * packed[slot] * centre.linking[slot];
    centre.linking[slot] *= share * share;
  }
}

void DualState::start_packing(LinkId link) {
  const Link& data = network.links[link];
  const bool packing = packs(link);
  const double open = data.existing() > 0 ? 1 : design[link];
  for (const SlotId slot : support.slots(link)) packed[slot] = packing && flow[slot] < open ? flow[slot] / open : 1;
  if (data.is_plain()) {
    packed_units[link] = packing ? std::max(1.0, open) : 1;
    return;
  }
  // A link that has never been open starts from nothing, which its first packing replaces.
  const auto if_open = [&](VariableId variable) { packed_units[variable] = open > 0 ? design[variable] / open : 0; };
  if_open(link);
  for (const VariableId size : network.sizes_of(link)) if_open(size);
}

const BySlot<SlotId>& DualState::renumber() {
  support.renumber(previous_);
  const int size = support.size();
  // Arrays that the next step fills anew take the values in their new order, which saves memory.
  BySlot<double>& new_linking = trial.linking;
  BySlot<double>& new_length = trial.length;
  BySlot<double>& new_flow = cut_length;
  BySlot<double>& new_packed = spare_;
  for (auto* values : {&new_linking, &new_length, &new_flow, &new_packed, &demand, &count}) values->resize(size);
  const auto carry_over = [&](int begin, int end) {
    double fresh = 0;
    for (const ArcId arc : IndexRange<ArcId>{begin, end}) {
      const bool packing = packs(network.arcs[arc].link);
      for (const SlotId slot : support.slots(arc)) {
        const NetworkCommodity& commodity = network.commodities[support.commodity(slot)];
        const SlotId old = previous_[slot];
        demand[slot] = static_cast<double>(commodity.demand);
        count[slot] = commodity.count;
        new_linking[slot] = old.exists() ? centre.linking[old] : 0;
        new_length[slot] = old.exists() ? centre.length[old] : demand[slot] * rate(arc);
        new_flow[slot] = old.exists() ? flow[old] : 0;
        new_packed[slot] = old.exists() ? packed[old] : packing ? 0 : 1;
        fresh += old.exists() ? 0 : 1;
      }
    }
    return fresh;
  };
  const int arcs = network.arc_count();
  pairs_seen += static_cast<std::int64_t>(sum_blocks(arcs, block_count(arcs, 4.0 * size), parts_, carry_over));
  std::swap(centre.linking, new_linking);
  std::swap(centre.length, new_length);
  std::swap(flow, new_flow);
  std::swap(packed, new_packed);
  trial.linking.resize(size);
  trial.length.resize(size);
  cut_length.assign(size, 0);
  used.assign(size, 0);
  return previous_;
}

}  // namespace ndcl

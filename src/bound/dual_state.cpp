#include "bound/dual_state.hpp"

#include <utility>

#include "runtime/parallel.hpp"

namespace ndcl {

DualState::DualState(const Network& source) : network(source), support(source) {
  for (const Link& link : network.links) {
    fixed_cost.push_back(link.fixed_cost);
    units.push_back({0, static_cast<double>(link.max_units)});
  }
  centre.capacity = trial.capacity = fixed_cost;
  for (auto* values : {&cut_income, &zeta, &design}) values->resize(network.links.size());
  packed_units.assign(network.links.size(), 1);
  has_flow_terms.resize(network.links.size());
}

void DualState::price_by_unit(LinkId link) {
  const double share = 1 / packed_units[link];
  if (share >= 1) return;
  for (const SlotId slot : support.slots(link)) {
    centre.capacity[link] += (1 - share) * count[slot] * packed[slot] * centre.linking[slot];
    centre.linking[slot] *= share * share;
  }
}

void DualState::start_packing(LinkId link, bool packs) {
  packed_units[link] = packs ? std::max(1.0, design[link]) : 1;
  for (const SlotId slot : support.slots(link))
    packed[slot] = packs && flow[slot] < design[link] ? flow[slot] / design[link] : 1;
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
      const bool packs = uses_loadings || (uses_knapsacks && network.link_of(arc).max_units == 1);
      for (const SlotId slot : support.slots(arc)) {
        const NetworkCommodity& commodity = network.commodities[support.commodity(slot)];
        const SlotId old = previous_[slot];
        demand[slot] = static_cast<double>(commodity.demand);
        count[slot] = commodity.count;
        new_linking[slot] = old.exists() ? centre.linking[old] : 0;
        new_length[slot] = old.exists() ? centre.length[old] : demand[slot] * rate(arc);
        new_flow[slot] = old.exists() ? flow[old] : 0;
        new_packed[slot] = old.exists() ? packed[old] : packs ? 0 : 1;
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

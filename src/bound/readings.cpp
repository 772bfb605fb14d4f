#include "bound/readings.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

#include "runtime/invariants.hpp"

namespace ndcl {
namespace {

constexpr double least_flow = 1e-3;  // Less is what remains in the averages of a path that was left long ago.

Certificate::Leaf centre_prices(const DualState& state) {
  const Network& network = state.network;
  Certificate::Leaf prices{.capacity_prices = state.centre.capacity.values(), .cut_prices = state.centre.cut};
  for (const LinkId link : network.links.ids()) {
    if (network.links[link].max_units == 0) prices.capacity_prices[link.number()] = 0;
  }
  for (const ArcId arc : network.arcs.ids()) {
    for (const SlotId slot : state.support.slots(arc)) {
      const double price = state.centre.linking[slot];
      if (price > 0) prices.link_prices.push_back({arc.number(), state.support.commodity(slot).number(), price});
    }
  }
  return prices;
}

Certificate with_priced_cuts(Certificate::Leaf prices, const CutPool& pool) {
  Certificate proof{.capacity_prices = std::move(prices.capacity_prices), .link_prices = std::move(prices.link_prices)};
  for (int index = 0; index < pool.size(); ++index) {
    if (prices.cut_prices[index] > 0) proof.cuts.push_back({pool.cut(index).derivation, prices.cut_prices[index]});
  }
  return proof;
}

}  // namespace

FractionalPoint fractional_point(const DualState& state, ByLink<double> design) {
  std::vector<FractionalPoint::Flow> flows;
  for (const ArcId arc : state.network.arcs.ids()) {
    for (const SlotId slot : state.support.slots(arc)) {
      if (state.flow[slot] > least_flow)
        flows.push_back({arc, state.support.commodity(slot), state.flow[slot] * state.count[slot]});
    }
  }
  return {state.network, std::move(design), std::move(flows)};
}

double count_open_links(const DualState& state) {
  return std::accumulate(state.design.begin(), state.design.end(), 0.0,
                         [](double sum, double units) { return sum + std::min(1.0, units); });
}

int count_knapsack_links(const DualState& state) {
  if (!state.uses_knapsacks) return 0;
  int count = 0;
  for (const LinkId id : state.network.links.ids()) {
    double priced = 0;
    for (const SlotId slot : state.support.slots(id)) {
      if (state.centre.linking[slot] > 0) priced += state.demand[slot] * state.count[slot];
    }
    count += priced > static_cast<double>(state.network.links[id].capacity) ? 1 : 0;
  }
  return count;
}

Lumpiness lumpiness_of(const DualState& state) {
  double copies = 0;
  double sizes = 0;
  double links = 0;
  for (const LinkId id : state.network.links.ids()) {
    const Link& link = state.network.links[id];
    if (link.max_units <= 1) continue;
    links += std::min(1.0, state.design[id]);
    for (const SlotId slot : state.support.slots(id)) {
      copies += state.flow[slot] * state.count[slot];
      sizes +=
          state.flow[slot] * state.count[slot] * std::min(1.0, state.demand[slot] / static_cast<double>(link.capacity));
    }
  }
  return copies > 0 && links > 0 ? Lumpiness{sizes / copies, copies / links} : Lumpiness{};
}

ByLink<double> shadow_prices(const DualState& state) {
  ByLink<double> prices = state.centre.capacity;
  for (const LinkId link : prices.ids()) {
    for (const SlotId slot : state.support.slots(link))
      prices[link] += state.centre.linking[slot] * state.count[slot] / state.packed_units[link];
    prices[link] /= static_cast<double>(std::max<Load>(1, state.network.links[link].capacity));
  }
  return prices;
}

ByLink<double> link_worths(const Subgradient& relaxation) {
  const DualState& state = relaxation.state();
  ByLink<double> worths = state.centre.capacity;
  for (const LinkId link : worths.ids()) {
    for (const SlotId slot : state.support.slots(link))
      worths[link] += state.centre.linking[slot] * state.count[slot] * state.packed[slot];
  }
  for (int index = 0; index < relaxation.pool().size(); ++index) {
    for (const DesignTerm& term : relaxation.pool().cut(index).design)
      worths[term.link] += state.centre.cut[index] * static_cast<double>(term.coefficient);
  }
  return worths;
}

Certificate::Leaf leaf_proof(const Relaxation& relaxation) {
  ensure(relaxation.bound().has_value(), "a proof is taken right after an exact pass");
  return centre_prices(relaxation.state());
}

Certificate root_proof(const Relaxation& relaxation) {
  return with_priced_cuts(leaf_proof(relaxation), relaxation.pool());
}

DualStart snapshot(const Relaxation& relaxation) {
  const DualState& state = relaxation.state();
  const CutPool& pool = relaxation.pool();
  DualStart start{.prices = with_priced_cuts(centre_prices(state), pool), .design = state.design.values()};
  for (int index = 0; index < pool.size(); ++index) {
    if (state.centre.cut[index] > 0) start.right_sides.push_back(static_cast<double>(pool.cut(index).least));
  }
  for (const ArcId arc : state.network.arcs.ids()) {
    for (const SlotId slot : state.support.slots(arc)) {
      if (state.flow[slot] < least_flow && state.centre.linking[slot] == 0) continue;
      start.averages.push_back({arc.number(), state.support.commodity(slot).number(), state.flow[slot],
                                state.uses_knapsacks ? state.packed[slot] : -1});
    }
  }
  return start;
}

}  // namespace ndcl

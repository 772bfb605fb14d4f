#include "bound/relaxation/readings.hpp"

#include <algorithm>
#include <utility>

#include "runtime/invariants.hpp"

namespace ndcl {
namespace {

constexpr double least_flow = 1e-3;      // Less is what remains in the averages of a path that was left long ago.
constexpr double firm_load_share = 0.9;  // A load that is only just above a step soon comes down to it.

Certificate::Leaf centre_prices(const DualState& state) {
  const Network& network = state.network;
  Certificate::Leaf prices{.capacity_prices = stated_alpha(network, state.centre.capacity),
                           .cut_prices = state.centre.cut};
  for (const ArcId arc : network.arcs.ids()) {
    for (const SlotId slot : state.support.slots(arc)) {
      const double price = state.centre.linking[slot];
      if (price > 0) prices.link_prices.push_back({arc.number(), state.support.commodity(slot).number(), price});
    }
  }
  return prices;
}

double open_share(const DualState& state, LinkId link) {
  return state.network.links[link].existing() > 0 ? 1 : std::min(1.0, state.design[link]);
}

/// The capacity of the units that the averaged design builds on the link, on average.
double typical_capacity(const DualState& state, LinkId link) {
  const Link& data = state.network.links[link];
  double units = 0;
  double capacity = 0;
  for (const VariableId size : state.network.sizes_of(link)) {
    units += state.design[size];
    capacity += state.design[size] * static_cast<double>(state.network.variables[size].capacity);
  }
  return data.is_plain() || units == 0 ? static_cast<double>(data.capacity) : capacity / units;
}

/// For a link with a catalogue: what a unit of its stand-in collects from alpha, and from the w that its load pays.
double stand_in_income(const DualState& state, LinkId link) {
  const Link& data = state.network.links[link];
  double alpha = 0;
  for (const ArcId arc : state.network.arcs_over[link])
    alpha = data.is_duplex() ? alpha + state.centre.capacity[arc] : state.centre.capacity[arc];
  double paid = 0;
  double load = 0;
  for (const SlotId slot : state.support.slots(link)) {
    paid += state.flow[slot] * state.count[slot] * state.centre.linking[slot];
    load += state.flow[slot] * state.count[slot] * state.demand[slot];
  }
  const double units = std::max(open_share(state, link), load / static_cast<double>(data.capacity));
  return paid > 0 ? alpha + paid / units : alpha;
}

/// The link's term of Lumpiness::rounding.
double rounding_of(const DualState& state, LinkId id) {
  const Link& link = state.network.links[id];
  const double open = open_share(state, id);
  double load = 0;
  double users = 0;
  for (const SlotId slot : state.support.slots(id)) {
    users += state.flow[slot] * state.count[slot];
    load += state.flow[slot] * state.count[slot] * state.demand[slot] / (link.is_duplex() ? 2 : 1);
  }
  if (open < FractionalPoint::precision || users == 0) return 0;
  double paid = link.is_plain() ? 0 : state.design[id] * state.fixed_cost[id];
  for (const VariableId size : state.network.sizes_of(id)) paid += state.design[size] * state.fixed_cost[size];
  const double firm = std::min(firm_load_share * load / open, static_cast<double>(link.max_load()));
  return std::max(0.0, open * link.install_for(static_cast<Load>(firm)).cost - paid) / std::max(1.0, users / open);
}

Certificate with_priced_cuts(Certificate::Leaf prices, const CutPool& pool) {
  Certificate proof{.capacity_prices = std::move(prices.capacity_prices), .link_prices = std::move(prices.link_prices)};
  for (int index = 0; index < pool.size(); ++index) {
    if (prices.cut_prices[index] > 0) proof.cuts.push_back({pool.cut(index).derivation, prices.cut_prices[index]});
  }
  return proof;
}

}  // namespace

FractionalPoint fractional_point(const DualState& state, ByVariable<double> design) {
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
  double count = 0;
  for (const LinkId link : state.network.links.ids()) count += open_share(state, link);
  return count;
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
  double rounding = 0;
  for (const LinkId id : state.network.links.ids()) {
    if (!state.has_many_steps(id)) continue;
    links += open_share(state, id);
    rounding += rounding_of(state, id);
    const double capacity = typical_capacity(state, id);
    for (const SlotId slot : state.support.slots(id)) {
      copies += state.flow[slot] * state.count[slot];
      sizes += state.flow[slot] * state.count[slot] * std::min(1.0, state.demand[slot] / capacity);
    }
  }
  return copies > 0 && links > 0 ? Lumpiness{sizes / copies, copies / links, rounding} : Lumpiness{};
}

ByLink<double> shadow_prices(const DualState& state) {
  ByLink<double> prices(state.network.links.size());
  for (const LinkId link : prices.ids()) {
    if (state.network.links[link].is_plain()) {
      prices[link] = state.centre.capacity[forward_arc(link)];
      for (const SlotId slot : state.support.slots(link))
        prices[link] += state.centre.linking[slot] * state.count[slot] / state.packed_units[link];
    } else {
      prices[link] = stand_in_income(state, link);
    }
    prices[link] /= static_cast<double>(std::max<Load>(1, state.network.links[link].capacity));
  }
  return prices;
}

ByLink<double> link_worths(const Subgradient& relaxation) {
  const DualState& state = relaxation.state();
  const Network& network = state.network;
  ByLink<double> worths(network.links.size());
  for (const LinkId link : worths.ids()) {
    if (!network.links[link].is_plain()) {
      worths[link] = stand_in_income(state, link);
      continue;
    }
    worths[link] = state.centre.capacity[forward_arc(link)];
    for (const SlotId slot : state.support.slots(link))
      worths[link] += state.centre.linking[slot] * state.count[slot] * state.packed[slot];
  }
  for (int index = 0; index < relaxation.pool().size(); ++index) {
    for (const DesignTerm& term : relaxation.pool().cut(index).design) {
      const LinkId link = network.variables[term.variable].link;
      if (network.links[link].is_plain())
        worths[link] += state.centre.cut[index] * static_cast<double>(term.coefficient);
    }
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

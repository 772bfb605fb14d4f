#include "graph/limits/limits.hpp"

#include <algorithm>

#include "graph/limits/transit_bounds.hpp"

namespace ndcl {
namespace {

constexpr std::int64_t most_pruning_tests = 5'000'000;  // Of an arc and a commodity: some tens of milliseconds.

Wide scaled_time(const Instance& instance, double time) {
  return Decimal(time).widely_scaled(instance.time_places(), Transit::long_time);
}

// An arc takes the handling time of its head. The destination's is added to the limit, which makes up for the last arc.
ByArc<Transit> transits_of(const Network& network) {
  const Instance& stated = network.stated();
  ByArc<Transit> transits(network.arcs.size());
  const bool has_times =
      std::ranges::any_of(stated.commodities(), [](const Commodity& item) { return item.max_time.has_value(); });
  for (const ArcId id : network.arcs.ids()) {
    const LinkId link = network.arcs[id].link;
    if (network.is_added(link)) continue;
    const Arc& arc = stated.arcs()[link.number()];
    const Node& head = stated.nodes()[id == forward_arc(link) ? arc.head : arc.tail];
    transits[id] = {1, has_times ? scaled_time(stated, arc.time) + scaled_time(stated, head.handling_time) : 0};
  }
  return transits;
}

/// No simple route takes longer.
Wide longest_time(const Network& network) {
  Wide longest = 0;
  for (const NodeId node : network.nodes()) {
    Wide slowest = 0;
    for (const ArcId arc : network.entering[node]) slowest = std::max(slowest, network.transits[arc].time());
    longest += slowest;
  }
  return std::min(longest, Transit::long_time);
}

ByCommodity<Transit> limits_of(const Network& network) {
  const Instance& stated = network.stated();
  const Transit longest{stated.node_count() - 1, longest_time(network)};
  ByCommodity<Transit> limits;
  for (const Commodity& commodity : stated.commodities()) {
    std::int64_t hops = commodity.max_hops.value_or(longest.hops());
    Wide time = commodity.max_time ? scaled_time(stated, *commodity.max_time) +
                                         scaled_time(stated, stated.nodes()[commodity.destination].handling_time)
                                   : longest.time();
    if (hops >= longest.hops() || !commodity.needs_route()) hops = Transit::unlimited().hops();
    if (time >= longest.time() || !commodity.needs_route()) time = Transit::unlimited().time();
    limits.push_back({hops, time});
  }
  return limits;
}

// Neighbouring arcs mostly serve the same commodity, so each search for one goes on where the last has ended.
void prune_by_limits(Network& network) {
  const std::span<const CommodityId> commodities = network.starting.all();
  std::size_t at = 0;
  std::int64_t tests = 0;
  for (const ArcId arc : network.leaving.all()) {
    if (!network.domain.allows(arc) || network.transits[arc].hops() == 0) continue;
    std::size_t left = commodities.size();
    for (; left > 0 && !network.domain.allows(network, {arc, commodities[at]}); --left) {
      at = (at + 1) % commodities.size();
      if (++tests > most_pruning_tests) return;
    }
    if (left == 0) network.domain.remove(arc);
  }
}

}  // namespace

void apply_limits(Network& network) {
  if (!network.stated().has_limits()) return;
  network.transits = transits_of(network);
  network.limits = limits_of(network);
  if (std::ranges::none_of(network.limits, &Transit::limits_any)) {
    network.transits = {};
    network.limits = {};
    return;
  }
  network.transit_bounds = std::make_shared<const TransitBounds>(network);
  prune_by_limits(network);
}

}  // namespace ndcl

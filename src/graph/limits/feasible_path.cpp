#include "graph/limits/feasible_path.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <limits>

#include "graph/limits/label_search.hpp"
#include "graph/limits/transit_bounds.hpp"
#include "model/service.hpp"

namespace ndcl {
namespace {

enum class Least { hops, time };

Path least_path(const Network& network, CommodityId id, Least least, Transit limits) {
  const NetworkCommodity& commodity = network.commodities[id];
  const auto can_arrive = network.transit_bounds->towards(commodity.destination, network.is_reversed);
  LabelSearch search;
  search.start(network.node_count, commodity.origin.number(), commodity.destination.number(), limits);
  for (double best = std::numeric_limits<double>::infinity(); search.advance(best);) {
    const LabelSearch::Label label = search.current();
    for (const ArcId arc : network.leaving[NodeId(label.node)]) {
      const Transit transit = network.transits[arc];
      const NodeId head = network.arcs[arc].head;
      const Transit left = label.left - transit.counted_by(limits);
      const double cost = label.cost + static_cast<double>(least == Least::hops ? transit.hops() : transit.time());
      if (cost < best && network.fits(commodity.demand, arc) && can_arrive(head, left) &&
          search.extend(arc.number(), head.number(), cost, left, cost))
        best = cost;
    }
  }
  Path path;
  search.trace([&](int arc) { path.emplace_back(arc); });
  std::ranges::reverse(path);
  return path;
}

std::string count_hops(std::int64_t hops) { return fmt::format("{} hop{}", hops, hops == 1 ? "" : "s"); }

}  // namespace

Path feasible_path(const Network& network, CommodityId commodity) {
  return least_path(network, commodity, Least::hops, network.limits[commodity]);
}

std::string explain_limits(const Network& network, CommodityId commodity) {
  const Instance& stated = network.stated();
  const Commodity& item = stated.commodities()[commodity.number()];
  const Transit limits = network.limits[commodity];
  const Path shortest = least_path(network, commodity, Least::hops, Transit::unlimited());
  if (shortest.empty()) return "";
  const std::string who = fmt::format("commodity {} from node {} to node {}", item.id, stated.nodes()[item.origin].id,
                                      stated.nodes()[item.destination].id);
  if (const std::int64_t hops = network.transit_of(shortest).hops(); hops > limits.hops())
    return fmt::format("{} may take at most {}, but every route that can carry it takes at least {}", who,
                       count_hops(limits.hops()), hops);

  const auto quickest = [&](std::int64_t hops) {
    Route route{commodity.number()};
    for (const ArcId arc : least_path(network, commodity, Least::time, {hops, Transit::unlimited().time()})) {
      if (network.transits[arc].hops() > 0) route.arcs.push_back(network.arcs[arc].link.number());
    }
    return exact_time(stated, route).at_least();
  };
  const double deadline = item.max_time.value_or(0);
  if (const double least = quickest(Transit::unlimited().hops()); least > deadline || !limits.limits_hops())
    return fmt::format("{} may take at most the time {}, but every route that can carry it takes at least {}", who,
                       deadline, least);
  return fmt::format(
      "{} may take at most {} and the time {}, but with so few hops every route that can carry it takes at least the "
      "time {}",
      who, count_hops(limits.hops()), deadline, quickest(limits.hops()));
}

}  // namespace ndcl

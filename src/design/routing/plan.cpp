#include "design/routing/plan.hpp"

#include <algorithm>
#include <array>

namespace ndcl {
namespace {

/// The loads are those of the link's two directions.
OpenArc open_for(const Network& network, LinkId id, std::array<Load, 2> loads) {
  const Link& link = network.links[id];
  const Load both = loads[0] + loads[1];
  OpenArc open{id.number(), 0, static_cast<double>(both) / network.instance.load_scale()};
  open.sizes = link.sizes_for(link.is_duplex() ? std::max(loads[0], loads[1]) : both);
  for (const BuiltSize& built : open.sizes) open.units += built.units;
  if (!network.instance.arcs()[id.number()].sizes) open.sizes.clear();
  return open;
}

}  // namespace

ByCopy<CommodityId> copy_commodities(const Network& network) {
  ByCopy<CommodityId> commodities;
  commodities.reserve(network.copies);
  for (const CommodityId id : network.commodities.ids())
    commodities.resize(commodities.size() + network.commodities[id].count, id);
  return commodities;
}

Paths for_each_copy(const Network& network, const ByCommodity<Path>& by_commodity) {
  Paths paths;
  for (const CommodityId commodity : copy_commodities(network)) paths.push_back(by_commodity[commodity]);
  return paths;
}

Design to_design(const Network& network, const Paths& paths) {
  Design design;
  ByArc<Load> loads(network.arcs.size());
  std::vector<const Path*> sorted;
  for (const CommodityId id : network.commodities.ids()) {
    const int row = id.number();
    const Commodity& stated = network.instance.commodities()[row];
    if (stated.origin == stated.destination && stated.count > 0) design.routes.push_back({row, stated.count, {}});
    sorted.clear();
    for (const CopyId copy : network.commodities[id].copies()) sorted.push_back(&paths[copy]);
    std::sort(sorted.begin(), sorted.end(), [](const Path* one, const Path* other) { return *one < *other; });
    for (std::size_t at = 0; at < sorted.size(); ++at) {
      if (at == 0 || *sorted[at] != *sorted[at - 1]) {
        design.routes.push_back({row, 0, {}});
        design.routes.back().arcs.reserve(sorted[at]->size());
        for (const ArcId arc : *sorted[at]) design.routes.back().arcs.push_back(network.arcs[arc].link.number());
      }
      ++design.routes.back().count;
      for (const ArcId arc : *sorted[at]) loads[arc] += network.commodities[id].demand;
    }
  }
  for (const LinkId link : network.links.ids()) {
    const ArcId backward = network.opposite(forward_arc(link));
    const std::array both{loads[forward_arc(link)], backward.exists() ? loads[backward] : 0};
    if (both[0] + both[1] > 0) design.open_arcs.push_back(open_for(network, link, both));
  }
  return design;
}

Paths to_paths(const Network& network, const Design& design) {
  Paths paths(network.copies);
  ByCommodity<int> routed(network.commodities.size());
  CycleCutter cutter(network);
  for (const Route& route : design.routes) {
    const CommodityId id(route.commodity);
    if (!network.commodities.ids().contains(id)) continue;
    const NetworkCommodity& commodity = network.commodities[id];
    Path path = network.walk(commodity.origin, route.arcs).value_or(Path{});
    if (path.empty() || network.arcs[path.back()].head != commodity.destination) continue;
    cutter.cut(path, [](ArcId /*arc*/) {});
    if (!network.keeps_limits(id, path)) continue;
    if (!std::ranges::all_of(path, [&](ArcId arc) { return network.domain.allows(arc, commodity.demand); })) continue;
    for (std::int64_t copy = 0; copy < route.count && routed[id] < commodity.count; ++copy)
      paths[commodity.copies()[routed[id]++]] = path;
  }
  return paths;
}

}  // namespace ndcl

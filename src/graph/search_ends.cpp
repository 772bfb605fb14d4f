#include "graph/search_ends.hpp"

#include <array>

namespace ndcl {
namespace {

// Going backwards must save this factor. Otherwise chance would split the commodities of one destination.
constexpr double least_saving = 6;

/// The arcs that a search from each node scans in its first two levels.
ByNode<double> widths(const Network& network, bool reversed) {
  ByNode<double> scanned(network.node_count);
  for (const ArcId id : network.arcs.ids()) {
    const NetworkArc& arc = network.arcs[id];
    if (network.domain.allows(id))
      scanned[arc.from(reversed)] += 1 + static_cast<double>(network.arcs_from(arc.to(reversed), reversed).size());
  }
  return scanned;
}

}  // namespace

ByCommodity<bool> searches_backwards(const Network& network) {
  const std::array scanned{widths(network, false), widths(network, true)};
  ByCommodity<bool> backwards(network.commodities.size());
  for (const CommodityId id : network.starting.all()) {
    const NetworkCommodity& commodity = network.commodities[id];
    const auto work = [&](bool reversed) {
      const auto sharing = static_cast<double>(network.commodities_from(commodity.to(reversed), !reversed).size());
      return scanned.at(reversed ? 1 : 0)[commodity.from(reversed)] + network.arc_count() / sharing;
    };
    backwards[id] = least_saving * work(true) < work(false);
  }
  return backwards;
}

}  // namespace ndcl

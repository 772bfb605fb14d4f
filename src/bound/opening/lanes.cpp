#include "bound/opening/lanes.hpp"

#include <algorithm>

namespace ndcl {

Lanes::Lanes(const Network& network) {
  const bool full = network.reach.share() == 1;
  for (const NodeId node : network.nodes()) {
    if (!full) std::ranges::copy(network.reach.commodities_at(node), std::back_inserter(commodities_));
    rows_.push_back(full ? rows_.back() + network.commodities.size() : commodities_.size());
  }
  if (full) {
    for (const CommodityId id : network.commodities.ids()) {
      commodities_.push_back(id);
      lanes_.push_back({static_cast<std::uint16_t>(id.number()), static_cast<std::uint16_t>(id.number())});
    }
  } else {
    list_lanes(network);
  }
  count_ = static_cast<double>(lanes_.size()) * (full ? network.arc_count() : 1);
  volumes_.reserve(commodities_.size());
  for (const CommodityId id : commodities_)
    volumes_.push_back(
        static_cast<float>(static_cast<double>(network.commodities[id].total_demand()) / network.mean_piece));
}

void Lanes::list_lanes(const Network& network) {
  first_lanes_.push_back(0);
  for (const ArcId id : network.arcs.ids()) {
    const NetworkArc& arc = network.arcs[id];
    const NodeId fewer = commodities(arc.tail).size() < commodities(arc.head).size() ? arc.tail : arc.head;
    for (const CommodityId commodity : commodities(fewer)) {
      if (network.domain.allows(network, {id, commodity}))
        lanes_.push_back({place(arc.tail, commodity), place(arc.head, commodity)});
    }
    first_lanes_.push_back(lanes_.size());
  }
}

std::uint16_t Lanes::place(NodeId node, CommodityId commodity) const {
  const std::span<const CommodityId> own = commodities(node);
  return static_cast<std::uint16_t>(are_full() ? commodity.number()
                                               : std::ranges::lower_bound(own, commodity) - own.begin());
}

}  // namespace ndcl

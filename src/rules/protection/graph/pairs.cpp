#include "rules/protection/graph/pairs.hpp"

#include <algorithm>

namespace ndcl {
namespace {

bool is_private(const Network& network, NodeId node) {
  return node.number() >= network.rewriting->first_private_node();
}

}  // namespace

PairEnds::PairEnds(const Network& network, CommodityId id, bool reversed)
    : first(network.commodities[id].from(reversed)), last(network.commodities[id].to(reversed)) {
  if (!is_private(network, std::max(first, last))) return;
  access = ArcId(network.rewriting->arc_for({Rewriting::Part::Role::access, id.number()}));
  bypass = ArcId(network.rewriting->arc_for({Rewriting::Part::Role::bypass, id.number()}));
  if (is_private(network, first)) first = network.arcs[access].to(reversed);
  if (is_private(network, last)) last = network.arcs[access].from(reversed);
}

std::array<std::span<const ArcId>, 2> routes_of(const Network& network, CommodityId id, std::span<const ArcId> pair) {
  const auto arrival =
      std::ranges::find(pair, network.commodities[id].destination, [&](ArcId arc) { return network.arcs[arc].head; });
  const std::size_t size = arrival == pair.end() ? pair.size() : arrival - pair.begin() + 1;
  return {pair.first(size), pair.subspan(size)};
}

std::pair<int, int> route_around(const Network& network, CommodityId id, std::span<const ArcId> pair, int at) {
  const auto seam = static_cast<int>(routes_of(network, id, pair)[0].size());
  const NetworkCommodity& ends = network.commodities[id];
  return {(at < seam ? 0 : seam) + (is_private(network, ends.origin) ? 1 : 0),
          (at < seam ? seam : static_cast<int>(pair.size())) - (is_private(network, ends.destination) ? 1 : 0)};
}

void order_routes(const Network& network, CommodityId id, Path& pair) {
  const auto [one, other] = routes_of(network, id, pair);
  if (one.size() != other.size() ? other.size() < one.size() : std::ranges::lexicographical_compare(other, one))
    std::rotate(pair.begin(), pair.begin() + std::ssize(one), pair.end());
}

bool is_protected_pair(const Network& network, CommodityId id, std::span<const ArcId> pair) {
  const auto [one, other] = routes_of(network, id, pair);
  if (other.empty() || !network.keeps_limits(id, one) || !network.keeps_limits(id, other)) return false;
  const PairEnds ends(network, id);
  if ((one.front() == ends.bypass) != (other.front() == ends.bypass)) return false;
  const bool parts_nodes = network.commodities[id].protection == Protection::node;
  const auto clash = [&](ArcId first, ArcId second) {
    const NetworkArc& arc = network.arcs[first];
    if (arc.link == network.arcs[second].link) return !network.may_share(id, arc.link);
    return parts_nodes && arc.head == network.arcs[second].head && arc.head != ends.last;
  };
  return std::ranges::find_first_of(one, other, clash) == one.end();
}

std::int64_t most_routes_from(const Network& network, CommodityId id, NodeId node) {
  const NetworkCommodity& commodity = network.commodities[id];
  if (commodity.protection != Protection::node) return commodity.routes();
  const PairEnds ends(network, id);
  return node == commodity.origin || node == ends.first || node == ends.last ? commodity.routes() : commodity.count;
}

}  // namespace ndcl

#include "design/routing/search_network.hpp"

#include <algorithm>
#include <utility>

namespace ndcl {
namespace {

// With ends shared about alike, either direction does as well, and the stated one needs no copy of the network.
constexpr int destinations_per_origin = 2;

std::optional<Network> reverse_if_origins_are_shared(const Network& stated) {
  int origins = 0;
  int destinations = 0;
  for (const NodeId node : stated.nodes()) {
    origins += stated.starting[node].empty() ? 0 : 1;
    destinations += stated.ending[node].empty() ? 0 : 1;
  }
  if (destinations < destinations_per_origin * origins) return {};
  Network network = stated;
  for (NetworkArc& arc : network.arcs) std::swap(arc.tail, arc.head);
  for (NetworkCommodity& commodity : network.commodities) std::swap(commodity.origin, commodity.destination);
  std::swap(network.leaving, network.entering);
  std::swap(network.starting, network.ending);
  network.is_reversed = true;
  return network;
}

ByArc<ArcId> opposite_arcs(const Network& network) {
  ByArc<ArcId> opposites(network.arcs.size());
  ByNode<ArcId> from(network.node_count);
  for (const NodeId node : network.nodes()) {
    for (const ArcId arc : network.entering[node]) {
      if (network.domain.allows(arc)) from[network.arcs[arc].tail] = arc;
    }
    for (const ArcId arc : network.leaving[node]) {
      const ArcId back = from[network.arcs[arc].head];
      if (back.exists() && network.arcs[back].head == node) opposites[arc] = back;
    }
  }
  return opposites;
}

}  // namespace

SearchNetwork::SearchNetwork(const Network& stated, const Digraphs& graphs, const Deadline& deadline)
    : reversed_(reverse_if_origins_are_shared(stated)),
      network_(reversed_ ? *reversed_ : stated),
      backwards_(&graphs.along(!reversed_)),
      bounds_(graphs, stated, reversed_.has_value(), deadline),
      opposites_(opposite_arcs(network_)) {}

SearchNetwork::SearchNetwork(const SearchNetwork& whole, const Network& region, const ByNode<NodeId>& nodes)
    : network_(region), bounds_(whole.bounds_, nodes), opposites_(opposite_arcs(region)) {}

Pieces SearchNetwork::turned(Pieces pieces) const {
  if (!reversed_) return pieces;
  for (Piece& piece : pieces) std::ranges::reverse(piece.path);
  return pieces;
}

}  // namespace ndcl

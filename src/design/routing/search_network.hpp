#pragma once

#include <optional>

#include "design/routing/distance_bounds.hpp"
#include "design/routing/plan.hpp"
#include "graph/shortest_paths.hpp"

namespace ndcl {

/// The network as the search sees it, with what is worked out once for all chains.
///
/// A path search is cheap if it heads for the end that the pieces share, since it then follows one trunk and not all
/// its branches. So where origins are shared much more than destinations, every arc and commodity is reversed.
/// All keep their numbers.
class SearchNetwork {
 public:
  SearchNetwork(const Network& stated, const Digraphs& graphs, const Deadline& deadline);
  /// For a region, which is a part of the whole's network on these nodes. It has no backwards().
  SearchNetwork(const SearchNetwork& whole, const Network& region, const ByNode<NodeId>& nodes);
  SearchNetwork(const SearchNetwork&) = delete;
  SearchNetwork& operator=(const SearchNetwork&) = delete;

  [[nodiscard]] const Network& network() const { return network_; }
  /// Its arcs, each from its head to its tail.
  [[nodiscard]] const Digraph& backwards() const { return *backwards_; }
  [[nodiscard]] const DistanceBounds& bounds() const { return bounds_; }
  /// An arc of the domain from the arc's head to its tail; or none.
  [[nodiscard]] ArcId opposite(ArcId arc) const { return opposites_[arc]; }

  /// Turns pieces of the stated network into pieces of this one, and back.
  [[nodiscard]] Pieces turned(Pieces pieces) const;
  [[nodiscard]] Plan turned(Plan plan) const {
    return {turned(std::move(plan.pieces)), plan.cost, std::move(plan.units)};
  }

 private:
  std::optional<Network> reversed_;
  const Network& network_;
  const Digraph* backwards_ = nullptr;
  DistanceBounds bounds_;
  ByArc<ArcId> opposites_;
};

}  // namespace ndcl

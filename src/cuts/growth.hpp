#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "cuts/node_set.hpp"

namespace ndcl {

/// Grows a node set greedily, always by the neighbour that leaves its border least spare capacity. Where commodities
/// share an end, it so gathers a whole subtree, and passes a tight border each time that the demand needs one unit
/// more.
class Growth {
 public:
  Growth(const FractionalPoint& point, NodeSet& set);

  /// After the set has been assigned.
  void start();
  /// False if the set has no neighbour.
  bool step(Random& random, bool reversed);
  /// Counted since the start, in rough nanoseconds.
  [[nodiscard]] double work() const { return work_; }

 private:
  enum class Mark : std::uint8_t { none, trades, neighbour };

  /// Calls visit(other node, mark, spare capacity) for the built arcs from the node, and for its commodities.
  template <class Visit>
  void for_each_tie(NodeId node, bool reversed, const Visit& visit);
  /// That of the border of the node alone.
  double spare(NodeId node, bool reversed);

  const FractionalPoint& point_;
  NodeSet& set_;
  std::size_t known_ = 0;                 ///< The nodes of the set that the ties count.
  ByNode<double> ties_;                   ///< The spare capacity between each node and the set, in both directions.
  std::array<ByNode<double>, 2> spares_;  ///< Outwards and inwards; not a number until asked for.
  ByNode<Mark> marks_;
  std::vector<NodeId> marked_;
  std::vector<NodeId> neighbours_;
  double work_ = 0;
};

}  // namespace ndcl

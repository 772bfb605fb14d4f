#pragma once

#include <span>

#include "design/annealing/move.hpp"
#include "design/annealing/ruin.hpp"

namespace ndcl::moves {

/// Reroutes pieces that pass through one node.
inline void clear_node(Ruin& ruin) {
  const Network& network = ruin.routing.network();
  const NodeId node = network.arcs[ruin.open_arc()].tail;
  const std::span<const ArcId> arcs = network.arcs_from(node, !ruin.random.chance(0.5));
  const int most = 2 + ruin.random.below(ruin.parameters.most_cleared);
  const std::size_t start = ruin.random.below(std::ssize(arcs));
  for (std::size_t step = 0; step < arcs.size(); ++step) {
    const LinkId link = network.arcs[arcs[(start + step) % arcs.size()]].link;
    for (const PieceId piece : ruin.routing.users(link)) {
      if (std::ssize(ruin.trial.removals()) >= most) return;
      ruin.remove_over(piece, link);
    }
  }
}

inline constexpr Move clear{.name = "clear", .weight = 0.3, .pessimism = 0.5, .ruin = clear_node};

}  // namespace ndcl::moves

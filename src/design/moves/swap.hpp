#pragma once

#include "design/annealing/move.hpp"
#include "design/annealing/ruin.hpp"

namespace ndcl::moves {

/// Opens one link and closes another, which the pieces that may gain have partly left. The larger the share of its load
/// that a link has lost, the likelier it is to be closed.
inline void swap_links(Ruin& ruin) {
  ruin.open(ruin.promising_arc());
  ruin.close_deserted();
}

// It removes the most subpaths of all moves, so it is drawn less often than its two halves.
inline constexpr Move swap{.name = "swap", .weight = 1.2, .pessimism = 0.55, .ruin = swap_links};

}  // namespace ndcl::moves

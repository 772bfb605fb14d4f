#pragma once

#include "design/annealing/move.hpp"
#include "design/annealing/ruin.hpp"

namespace ndcl::moves {

/// Reroutes a few pieces that share links.
inline void shuffle_pieces(Ruin& ruin) { ruin.remove_related(ruin.open_link()); }

// It is the cheapest move, so it is drawn most often and never given up early.
inline constexpr Move shuffle{.name = "shuffle", .weight = 6, .pessimism = 0, .ruin = shuffle_pieces};

}  // namespace ndcl::moves

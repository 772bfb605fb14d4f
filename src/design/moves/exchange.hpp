#pragma once

#include "design/annealing/move.hpp"
#include "design/annealing/ruin.hpp"

namespace ndcl::moves {

/// Reroutes all users of a link in bundles. One bundle exchanges a key path; after a split, a key node may go too.
inline void exchange_key_paths(Ruin& ruin) {
  ruin.bundles.gather(ruin.open_link());
  ruin.remove_bundles();
}

// Where capacity is idle, it is the move that gains most.
inline constexpr Move exchange{
    .name = "exchange", .weight = 10, .pessimism = 0.5, .suits = suits_bundles, .ruin = exchange_key_paths};

}  // namespace ndcl::moves

#pragma once

#include "design/annealing/move.hpp"
#include "design/annealing/ruin.hpp"

namespace ndcl::moves {

/// Offers a closed link to the pieces that may gain by it.
inline void open_link(Ruin& ruin) { ruin.open(ruin.promising_arc()); }

// Only the pieces with a short way over the new link are removed, so they are expected to gain.
inline constexpr Move open{.name = "open", .weight = 3.6, .pessimism = 0.55, .ruin = open_link};

}  // namespace ndcl::moves

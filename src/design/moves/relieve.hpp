#pragma once

#include <vector>

#include "design/annealing/move.hpp"
#include "design/annealing/ruin.hpp"

namespace ndcl::moves {

/// Reroutes a few pieces that share links, starting on an overloaded link if there is one.
inline void relieve_link(Ruin& ruin) {
  const std::vector<LinkId>& overloaded = ruin.routing.overloaded_links();
  ruin.remove_related(overloaded.empty() ? ruin.open_link() : ruin.random.pick(overloaded));
}

// Overloaded links are few, so at this weight each gets many more moves than any other link.
inline constexpr Move relieve{
    .name = "relieve", .weight = 2.2, .pessimism = 0, .relieves_overload = true, .ruin = relieve_link};

}  // namespace ndcl::moves

#pragma once

#include <algorithm>

#include "design/annealing/move.hpp"
#include "design/annealing/ruin.hpp"

namespace ndcl::moves {

/// Takes a unit off an open link. Of two links it takes the one that has more fixed cost for its load, and that the
/// guide builds less.
inline void close_link(Ruin& ruin) {
  const auto waste = [&](LinkId link) {
    const LinkUsage& usage = ruin.routing.usage(link);
    const double doubt = 1 + ruin.parameters.least_doubt - std::min(1.0, ruin.guide.point().units(link));
    return usage.link.fixed_cost / static_cast<double>(usage.load) * doubt;
  };
  const LinkId one = ruin.open_link();
  const LinkId other = ruin.open_link();
  ruin.close(waste(other) > waste(one) ? other : one);
}

// The users have just lost their best way, so they are hardly expected to get a shorter one.
inline constexpr Move close{.name = "close", .weight = 1.4, .pessimism = 0.95, .ruin = close_link};

}  // namespace ndcl::moves

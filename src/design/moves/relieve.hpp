#pragma once

#include <vector>

#include "design/annealing/move.hpp"
#include "design/annealing/ruin.hpp"

namespace ndcl::moves {

/// Reroutes a few pieces that share links, starting on an overloaded link if there is one. Or it takes all units off a
/// link that breaks a limit of the layout, or one off a link whose vehicles cannot return.
inline void relieve_link(Ruin& ruin) {
  const std::vector<LinkId>& overloaded = ruin.routing.overloaded_links();
  if (const BuiltLinks* built = ruin.routing.built_links();
      built != nullptr && built->faults() > 0 && ruin.random.below(ruin.routing.faults()) < built->faults()) {
    const LinkId link = built->draw_at_fault(ruin.random);
    return ruin.shrink(link, ruin.routing.usage(link).link.existing());
  }
  if (const RuledUnits* units = ruin.routing.ruled_units(); units != nullptr) {
    const std::vector<int>& stops = units->stops().unbalanced();
    if (!stops.empty() && ruin.random.below(ruin.routing.faults()) < std::ssize(stops)) {
      const std::vector<LinkId> links = units->links_behind(ruin.random.pick(stops));
      if (!links.empty()) return ruin.close(ruin.random.pick(links));
    }
  }
  ruin.remove_related(overloaded.empty() ? ruin.open_link() : ruin.random.pick(overloaded));
}

// Overloaded links are few, so at this weight each gets many more moves than any other link.
inline constexpr Move relieve{
    .name = "relieve", .weight = 2.2, .pessimism = 0, .relieves_overload = true, .ruin = relieve_link};

}  // namespace ndcl::moves

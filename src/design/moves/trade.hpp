#pragma once

#include "design/annealing/move.hpp"
#include "design/annealing/ruin.hpp"

namespace ndcl::moves {

/// Removes a chain of pieces, each from a link that the one before could turn to. Full links can then trade pieces of
/// unequal demand.
inline void trade_pieces(Ruin& ruin) {
  const Routing& routing = ruin.routing;
  ruin.rule.discount = 0;
  LinkId link = ruin.open_link();
  for (int left = 2 + ruin.random.below(ruin.parameters.trade_spread); left > 0; --left) {
    ruin.remove_over(ruin.random.pick(routing.users(link)), link);
    const Trial::Subpath removed = ruin.trial.removals().back().first;
    const ArcId arc = routing.path(removed.piece)[removed.from + ruin.random.below(removed.to - removed.from)];
    const NodeId node =
        ruin.random.chance(0.5) ? ruin.trial.removals().back().source : routing.network().arcs[arc].tail;
    int skipped = ruin.random.below(ruin.parameters.trade_skips);
    for (const Guide::Candidate& candidate : ruin.guide.candidates(node, false)) {
      const std::vector<OutArc>& onward = routing.open_arcs(candidate.out.head);
      LinkId next = candidate.out.link;
      if (routing.users(next).empty() && !onward.empty()) next = ruin.random.pick(onward).link;
      if (next == link || routing.users(next).empty() || candidate.out.arc == arc) continue;
      link = next;
      if (skipped-- == 0) break;
    }
  }
}

/// Mostly for sites. Elsewhere a piece has many ways round a full link, and other moves find them sooner.
inline double suits_trades(const Profile& profile) {
  return profile.equal_demands ? 0 : (profile.packs_sites() ? 1 : 0.1) * suits_single_pieces(profile);
}

// A chain gains only with its last piece, so it is never given up early.
inline constexpr Move trade{.name = "trade", .weight = 4, .pessimism = 0, .suits = suits_trades, .ruin = trade_pieces};

}  // namespace ndcl::moves

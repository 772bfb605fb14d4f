#pragma once

#include <algorithm>
#include <vector>

#include "design/annealing/move.hpp"
#include "design/annealing/ruin.hpp"

namespace ndcl::moves {

/// Swaps sites: opens a costly link for the pieces that gain most by turning off to it, and mostly closes one that they
/// leave.
inline void relocate_site(Ruin& ruin) {
  const Network& network = ruin.routing.network();
  const ArcId offered = ruin.guide.costly_arc(ruin.random);
  const NetworkArc& site = network.arcs[offered];
  if (ruin.routing.usage(site.link).load > 0) return ruin.close(site.link);
  ruin.offer(site.link);

  struct Gainer {
    double gain = 0;
    Trial::Subpath subpath{};
  };
  std::vector<Gainer> gainers;
  for (const ArcId access : network.entering[site.tail]) {
    const NetworkArc& arc = network.arcs[access];
    for (const OutArc& out : ruin.routing.open_arcs(arc.tail)) {
      const std::vector<PieceId>& users = ruin.routing.users(out.link);
      if (users.empty() || out.arc == access) continue;
      const PieceId piece = ruin.random.pick(users);
      const Path& path = ruin.routing.path(piece);
      const auto from = static_cast<int>(std::ranges::find(path, out.arc) - path.begin());
      const int to = std::min(static_cast<int>(path.size()), from + 1 + ruin.reach);
      if (from >= to) continue;
      double gain = -ruin.rate(access) - ruin.rate(offered) - ruin.distance(site.head, network.arcs[path[to - 1]].head);
      for (int at = from; at < to; ++at) gain += ruin.rate(path[at]);
      if (gain > 0) gainers.push_back({gain, {piece, from, to}});
    }
  }
  std::ranges::stable_sort(gainers, std::greater<>(), &Gainer::gain);
  Load room = network.link_of(offered).capacity;
  for (const auto& [gain, subpath] : gainers) {
    if (ruin.trial.is_removed(subpath.piece) || ruin.routing.demand(subpath.piece) > room) continue;
    room -= ruin.routing.demand(subpath.piece);
    ruin.remove(subpath, subpath.from);
  }
  if (ruin.random.chance(ruin.parameters.relocation_closing_chance)) ruin.close_deserted();
}

inline double suits_relocation(const Profile& profile) { return profile.site_share * suits_single_pieces(profile); }

// It moves a whole site's pieces, and so takes the longest of all moves.
inline constexpr Move relocate{
    .name = "relocate", .weight = 1, .pessimism = 0.3, .suits = suits_relocation, .ruin = relocate_site};

}  // namespace ndcl::moves

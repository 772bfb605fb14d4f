#pragma once

#include <string_view>
#include <vector>

#include "design/routing/profile.hpp"

namespace ndcl {

struct Ruin;

/// A single piece cannot save the cost of idle capacity.
inline double suits_single_pieces(const Profile& profile) { return 1 - profile.idle_share; }
/// Squared, since a bundle's move takes many times as long, and pays only where most of the cost is idle.
inline double suits_bundles(const Profile& profile) { return profile.idle_share * profile.idle_share; }

/// A kind of ruin-and-recreate move. It chooses the subpaths to remove; Mover inserts new ones and judges the result.
///
/// To add one, write moves/NAME.hpp, which defines `moves::NAME`. The build lists that folder.
struct Move {
  std::string_view name;
  /// How often it is drawn, against the other moves.
  double weight = 0;
  /// A removed subpath is expected to cost its lower bound again at 0, and what it cost before at 1. The higher this
  /// is, the sooner a hopeless move is given up.
  double pessimism = 0;
  /// Whether it takes the moves that are set aside for overloaded links.
  bool relieves_overload = false;
  /// The factor on its weight for a routing of this profile.
  double (*suits)(const Profile&) = suits_single_pieces;
  void (*ruin)(Ruin&) = nullptr;
};

std::vector<Move> all_moves();

}  // namespace ndcl

#pragma once

#include <array>
#include <vector>

#include "graph/network.hpp"
#include "runtime/deadline.hpp"

namespace ndcl {

/// A commodity in a dual ascent.
struct Climber {
  struct Price {
    ArcId arc{};
    double price = 0;
  };

  CommodityId commodity{};
  std::array<bool, 2> grows{};  ///< Whether a set grows from its origin, and one from its destination.
  /// No arc is shorter than the potential's rise over it. Empty if all are zero.
  ByNode<double> potentials{};
  std::vector<Price> prices{};  ///< Its w. An arc may be listed more than once.
};

/// Raises the climbers' w over whole cuts, out of the links' slack, until a link without slack crosses every cut.
/// `rates` are the arcs' lengths per unit of load without w. Returns the work, and stops early at `most_work`.
double grow_moats(const Network& network, const ByArc<double>& rates, ByLink<double>& slack,
                  std::vector<Climber>& climbers, double most_work, const Deadline& deadline);

}  // namespace ndcl

#pragma once

#include <vector>

#include "ndcl/solution.hpp"

namespace ndcl {

struct MapLayout {
  std::vector<Position> positions;
  bool given = false;  ///< From the instance's coordinates, and not from its arcs.
  double x_scale = 1;  ///< What the given x was multiplied by.
};

/// With coordinates for most nodes, the others go among their neighbours. Otherwise distances follow the arcs' costs.
/// Where arcs are so many that they show no shape, the open ones of the design count alone.
MapLayout lay_out(const Instance& instance, const std::optional<Design>& design);

}  // namespace ndcl

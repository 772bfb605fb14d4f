#pragma once

#include <vector>

#include "bound/opening/potentials.hpp"
#include "runtime/deadline.hpp"

namespace ndcl {

/// Raises the duals' w over whole cuts, out of the links' slack, until a link without slack crosses every cut.
/// Returns the work, and stops early at `most_work`.
double grow_moats(const Network& network, ByLink<double>& slack, std::vector<CommodityDual>& duals, double most_work,
                  const Deadline& deadline);

}  // namespace ndcl

#pragma once

#include "mip/columns.hpp"

namespace ndcl {

/// v_k:  sum (Lagrangian length) x >= copies * (the shortest route within the limits),  for a commodity whose limits
/// lengthen that route. The limits' own rows let the LP mix a short, slow path with a fast one, and this row gives it
/// back the Lagrangian bound.
Constraint length_row(const Network& network, const Columns& columns, const Prices& prices, CommodityId commodity);

}  // namespace ndcl

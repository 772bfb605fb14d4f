#pragma once

#include <cstdint>
#include <functional>

#include "mip/columns.hpp"

namespace ndcl {

/// Columns that route some copies of a commodity: its flows, or those of one copy, which lie in the same order.
struct Strand {
  CommodityId commodity{};
  std::int64_t copies = 1;
  int copy = -1;  ///< The number of the copy whose own flows they are, if any.
  int shift = 0;  ///< From each of the commodity's flows to the strand's column for that arc.
};

/// The rows n_k_i, or n_k_i_j, which take the strand's copies from the origin to the destination.
void visit_balances(const Network& network, const Columns& columns, const Strand& strand,
                    const std::function<void(const Constraint&)>& visit);

}  // namespace ndcl

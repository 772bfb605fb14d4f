#pragma once

#include <cstdint>
#include <optional>
#include <utility>
#include <vector>

#include "design/routing/plan.hpp"
#include "graph/network.hpp"
#include "ndcl/solution.hpp"

namespace ndcl {

/// A design in the model's variables: with its units as they are stated, but none that could never be needed, and with
/// no cycles. Without a design, nothing is built or routed, and there is no cost.
struct Start {
  /// The design is one of the stated instance. Throws InputError if it is invalid.
  Start(const Instance& stated, const Network& network, const std::optional<Design>& design);

  ByVariable<std::int64_t> units;
  std::vector<std::pair<ArcUse, int>> flows;  ///< Copies. A pair stands here once for each route over it.
  std::vector<Piece> pieces;  ///< In order.
  std::optional<double> cost;
};

}  // namespace ndcl

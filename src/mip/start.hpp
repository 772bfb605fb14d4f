#pragma once

#include <cstdint>
#include <optional>
#include <utility>
#include <vector>

#include "graph/network.hpp"
#include "ndcl/solution.hpp"

namespace ndcl {

/// A design in the model's variables: with its units as they are stated, but none that could never be needed, and with
/// no cycles. Without a design, nothing is built or routed, and there is no cost.
struct Start {
  /// The design is one of the stated instance. Throws InputError if it is invalid.
  Start(const Instance& stated, const Network& network, const std::optional<Design>& design);

  ByVariable<std::int64_t> units;
  ByCommodity<std::vector<std::pair<Path, std::int64_t>>> routes;  ///< Each with its copies.
  std::optional<double> cost;
};

}  // namespace ndcl

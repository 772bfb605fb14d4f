#pragma once

#include <optional>

#include "bound/relaxation/dual_start.hpp"

namespace ndcl {

/// Every alpha, from a minimum-cost flow in which all commodities are one, and capacity is built in fractions. With one
/// shared end that is the best alpha without any w. None if supplies and demands mostly cancel, if the network is too
/// large, or if there is no such flow.
std::optional<DualStart> price_transshipment(const Network& network);

}  // namespace ndcl

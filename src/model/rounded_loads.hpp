#pragma once

#include <optional>

#include "model/numbers/exact.hpp"
#include "ndcl/instance.hpp"

// The instances that stand in for one with rounded loads. Their own loads are not rounded, and their nodes, arcs, sizes
// and commodities keep their numbers, so a design or a multiplier of one is one of all.
namespace ndcl {

/// Every design that is valid as stated is valid here. docs/certificates.md fixes the numbers, since certificates need
/// them.
struct RelaxedLoads {
  /// A bound of this instance as one of the stated instance.
  [[nodiscard]] double stated_bound(double bound) const;

  Instance instance;
  Exact overcharge;  ///< The most by which a design costs more here than as stated.
};

/// Rounds demands down and poolable capacities up. A demand that would vanish is rounded up instead, so that it keeps
/// its route, and every capacity makes room for all such copies.
RelaxedLoads relax_loads(const Instance& stated);
std::optional<RelaxedLoads> relax_if_rounded(const Instance& stated);

/// Rounds demands up and capacities down, so every design that is valid there is valid as stated.
Instance tighten_loads(const Instance& stated);

/// The same, but first multiplies all loads by the common denominator of the simple fractions that they are near, and
/// magnifies what each is off its fraction. Where 33 thirty-thirds fill a truck, their last digits then still decide
/// whether they fit. That proves nothing, so its designs need the check. None if the loads are too large for it.
std::optional<Instance> magnify_loads(const Instance& stated);

}  // namespace ndcl

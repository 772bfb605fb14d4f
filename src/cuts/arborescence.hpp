#pragma once

#include <optional>

#include "cuts/cut.hpp"
#include "runtime/deadline.hpp"

namespace ndcl {

/// An arborescence cut, and the multiplier at which it takes no more from any link than the link's cost.
struct PricedArborescence {
  Cut cut;
  double price = 0;
  bool ties_all = false;  ///< Whether the ends of all commodities are among its terminals.

  [[nodiscard]] double value() const { return price * static_cast<double>(cut.least); }
};

/// The strongest of a few dual ascents on the links' opening costs, in which each direction of a link may claim all of
/// that cost. None unless commodities tie three nodes together, since with two the linking inequalities do as much.
std::optional<PricedArborescence> grow_arborescence(const Network& network, const Deadline& deadline);

/// The indices must be in range, and must not repeat in any list. None if a terminal is not tied to the root.
std::optional<Cut> derive_arborescence(const Network& network, ArborescenceDerivation derivation);

}  // namespace ndcl

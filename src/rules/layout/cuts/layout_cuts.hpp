#pragma once

#include <optional>
#include <vector>

#include "cuts/cut.hpp"

// A limit of the layout as a relaxed row: the sum of "has a unit" over its links is at most its number.
namespace ndcl {

/// Adds the limits that the point breaks by more than `least_excess`. The network must have limits on its layout.
void separate_layout(const FractionalPoint& point, double least_excess, std::vector<Cut>& cuts);

std::optional<Cut> derive_limit(const Network& network, const LayoutDerivation& derivation);

}  // namespace ndcl

#pragma once

#include <optional>
#include <span>
#include <string>

#include "ndcl/instance.hpp"

namespace ndcl {

/// Whether the position could be a longitude and a latitude, in degrees.
bool is_on_earth(Position position);

/// In kilometres along a great circle if the positions are geographic, and otherwise in a straight line.
double distance_between(Position one, Position other, bool is_geographic);

/// The product of the shortest decimals, so that 0.1 times 3 is 0.3. None for infinity times 0.
std::optional<double> decimal_product(std::span<const double> factors);

}  // namespace ndcl

#pragma once

#include <span>

#include "ndcl/instance.hpp"

namespace ndcl {

/// Whether the position could be a longitude and a latitude, in degrees.
bool is_on_earth(Position position);

/// In kilometres along a great circle if the positions are geographic, and otherwise in a straight line.
double distance_between(Position one, Position other, bool is_geographic);
/// The sum of the distances from each point to the next.
double length_of(std::span<const Position> line, bool is_geographic);

}  // namespace ndcl

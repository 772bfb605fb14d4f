#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "ndcl/instance.hpp"

namespace ndcl {

/// A point or a line, without heights.
struct Shape {
  /// From WKT, such as `LINESTRING (8 50, 8.1 50)`, or from a GeoJSON geometry. The parts of a multiple line must
  /// continue each other. Throws InputError with a cause that completes "the geometry ...".
  static Shape parse(std::string_view text);

  std::vector<Position> points;  ///< One for a point, and none if the shape is empty.
  std::string crs{};             ///< From the "SRID=4326;" of PostGIS.
};

std::string to_wkt(std::span<const Position> line);

}  // namespace ndcl

#include "gis/distance.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace ndcl {

bool is_on_earth(Position position) { return std::abs(position.x) <= 360 && std::abs(position.y) <= 90; }

double distance_between(Position one, Position other, bool is_geographic) {
  if (!is_geographic) return std::hypot(one.x - other.x, one.y - other.y);
  constexpr double mean_radius = 6371.0088;
  constexpr double degree = std::numbers::pi / 180;
  const auto haversine = [](double degrees) { return std::pow(std::sin(degrees * degree / 2), 2); };
  const double central =
      haversine(one.y - other.y) + std::cos(one.y * degree) * std::cos(other.y * degree) * haversine(one.x - other.x);
  return 2 * mean_radius * std::asin(std::sqrt(std::clamp(central, 0.0, 1.0)));
}

double length_of(std::span<const Position> line, bool is_geographic) {
  double length = 0;
  for (std::size_t at = 1; at < line.size(); ++at) length += distance_between(line[at - 1], line[at], is_geographic);
  return length;
}

}  // namespace ndcl

#include "formats/distance.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <numbers>
#include <numeric>

#include "model/exact.hpp"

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

std::optional<double> decimal_product(std::span<const double> factors) {
  const double rough = std::accumulate(factors.begin(), factors.end(), 1.0, std::multiplies<>());
  if (std::isnan(rough)) return std::nullopt;
  const bool is_whole = std::ranges::all_of(factors, [](double factor) { return factor == std::floor(factor); });
  if (is_whole || std::isinf(rough)) return rough;
  Exact product(1.0);
  for (const double factor : factors) product = product * Exact(factor);
  return product.nearest();
}

}  // namespace ndcl

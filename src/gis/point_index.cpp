#include "gis/point_index.hpp"

#include <boost/mpl/integral_c.hpp>
#include <boost/version.hpp>

#include <type_traits>

#if BOOST_VERSION < 108100
// Boost's numeric conversions make a predecessor for the first value of an enumeration, which Clang 16 refuses.
template <class Enum, Enum constant>
requires std::is_enum_v<Enum>
struct mpl_::integral_c<Enum, constant> : std::integral_constant<Enum, constant> {
};
#endif

// Boost.Geometry 1.74 includes headers that Boost itself has deprecated.
#define BOOST_ALLOW_DEPRECATED_HEADERS
#include <boost/geometry/algorithms/comparable_distance.hpp>
#include <boost/geometry/algorithms/equals.hpp>
#include <boost/geometry/geometries/point.hpp>
#include <boost/geometry/index/rtree.hpp>
#include <boost/geometry/strategies/strategies.hpp>

#include <algorithm>
#include <cmath>
#include <iterator>
#include <numbers>
#include <utility>

namespace ndcl {
namespace {

using SpacePoint = boost::geometry::model::point<double, 3, boost::geometry::cs::cartesian>;
using NumberedPoint = std::pair<SpacePoint, int>;

/// Chords through the globe have the order of great circles, and know no date line. A plane is tilted, by two
/// perpendicular vectors of one length, because the tree arranges its boxes by their volumes.
SpacePoint in_space(Position point, bool is_geographic) {
  if (!is_geographic) return {2 * point.x + 3 * point.y, 3 * point.x - 6 * point.y, 6 * point.x + 2 * point.y};
  constexpr double degree = std::numbers::pi / 180;
  const double radius = std::cos(point.y * degree);
  return {radius * std::cos(point.x * degree), radius * std::sin(point.x * degree), std::sin(point.y * degree)};
}

}  // namespace

struct PointIndex::Tree : boost::geometry::index::rtree<NumberedPoint, boost::geometry::index::quadratic<16>> {};

PointIndex::PointIndex(bool is_geographic) : tree_(std::make_unique<Tree>()), is_geographic_(is_geographic) {}

PointIndex::~PointIndex() = default;

void PointIndex::insert(Position point, int number) { tree_->insert({in_space(point, is_geographic_), number}); }

void PointIndex::remove(Position point, int number) {
  tree_->remove(NumberedPoint(in_space(point, is_geographic_), number));
}

std::vector<int> PointIndex::nearest(Position point, int count) const {
  const SpacePoint centre = in_space(point, is_geographic_);
  std::vector<NumberedPoint> found;
  tree_->query(boost::geometry::index::nearest(centre, count), std::back_inserter(found));
  std::ranges::sort(found, {}, [&](const NumberedPoint& other) {
    return std::pair(boost::geometry::comparable_distance(centre, other.first), other.second);
  });
  std::vector<int> numbers(found.size());
  std::ranges::transform(found, numbers.begin(), &NumberedPoint::second);
  return numbers;
}

}  // namespace ndcl

#include "gis/neighbours.hpp"

#include <boost/pending/disjoint_sets.hpp>

#include <algorithm>
#include <limits>
#include <set>
#include <tuple>

#include "gis/distance.hpp"
#include "gis/point_index.hpp"

namespace ndcl {
namespace {

using PointPairs = std::vector<std::pair<int, int>>;

/// The shortest pair that leaves any part is in a minimum spanning tree of the parts. The smallest part goes first, so
/// a point is searched from only when its part is about to double.
void join_parts(std::span<const Position> points, PointIndex& index, bool is_geographic, PointPairs& pairs) {
  const auto size = static_cast<int>(points.size());
  boost::disjoint_sets_with_storage<> parts(size);
  for (const auto& [one, other] : pairs) parts.union_set(one, other);
  std::vector<std::vector<int>> members(size);
  for (int point = 0; point < size; ++point) members[parts.find_set(point)].push_back(point);
  std::set<std::pair<std::size_t, int>> by_size;
  for (int part = 0; part < size; ++part) {
    if (!members[part].empty()) by_size.emplace(members[part].size(), part);
  }
  while (by_size.size() > 1) {
    const std::vector<int> inside = std::exchange(members[by_size.extract(by_size.begin()).value().second], {});
    std::tuple<double, int, int> shortest(std::numeric_limits<double>::infinity(), 0, 0);
    for (const int point : inside) index.remove(points[point], point);
    for (const int point : inside) {
      const int other = index.nearest(points[point], 1).front();
      shortest = std::min(shortest, {distance_between(points[point], points[other], is_geographic), point, other});
    }
    for (const int point : inside) index.insert(points[point], point);
    const auto [length, from, to] = shortest;
    pairs.emplace_back(std::minmax(from, to));
    const auto reached = static_cast<int>(parts.find_set(to));
    by_size.erase({members[reached].size(), reached});
    std::vector<int> joined = std::exchange(members[reached], {});
    joined.insert(joined.end(), inside.begin(), inside.end());
    parts.union_set(from, to);
    by_size.emplace(joined.size(), parts.find_set(to));
    members[parts.find_set(to)] = std::move(joined);
  }
}

}  // namespace

PointPairs neighbouring_pairs(std::span<const Position> points, int count, bool is_geographic) {
  const auto size = static_cast<int>(points.size());
  PointPairs pairs;
  if (count >= size - 1) {
    for (int one = 0; one < size; ++one) {
      for (int other = one + 1; other < size; ++other) pairs.emplace_back(one, other);
    }
    return pairs;
  }
  PointIndex index(is_geographic);
  for (int point = 0; point < size; ++point) index.insert(points[point], point);
  for (int point = 0; point < size; ++point) {
    std::vector<int> others = index.nearest(points[point], count + 1);
    std::erase(others, point);
    for (const int other : std::span(others).first(count)) pairs.emplace_back(std::minmax(point, other));
  }
  join_parts(points, index, is_geographic, pairs);
  std::ranges::sort(pairs);
  pairs.erase(std::unique(pairs.begin(), pairs.end()), pairs.end());
  return pairs;
}

}  // namespace ndcl

#include "bound/links/size_hull.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>

namespace ndcl {

// At any price, the best installation has all units that earn more than they cost or, if there are none, a single one.
bool SizeHull::list(const Sizing::Offer& offer) {
  offer_ = &offer;
  listed_.clear();
  order_.clear();
  const auto existing = static_cast<double>(offer.existing);
  if (offer.existing > 0 && !offer.is_forced())
    listed_.push_back({.capacity = existing, .kind = Corner::Kind::existing});
  Corner base{existing, offer.activation.cost};
  for (int index = 0; index < std::ssize(offer.sizes); ++index) {
    const Sizing::Choice& size = offer.sizes[index];
    if (!offer.allows(index)) continue;
    base.capacity += size.units.least * static_cast<double>(size.capacity);
    base.cost += size.units.least * size.cost;
    if (size.units.most > size.units.least) order_.push_back(index);
  }
  const bool is_empty =
      std::ranges::all_of(offer.sizes, [](const Sizing::Choice& size) { return size.units.least == 0; });
  if (!is_empty) listed_.push_back(base);
  for (const int index : order_) {
    const Sizing::Choice& size = offer.sizes[index];
    const auto add = [&](double units) {
      listed_.push_back(
          {base.capacity + units * static_cast<double>(size.capacity), base.cost + units * size.cost, 0, index, units});
    };
    if (is_empty) add(1);
    if (offer.one_size && size.units.most > 1) add(size.units.most - size.units.least);
  }
  if (!offer.one_size) list_mixes(base);
  return !listed_.empty();
}

void SizeHull::list_mixes(const Corner& base) {
  const std::vector<Sizing::Choice>& sizes = offer_->sizes;
  std::ranges::sort(order_, {}, [&](int size) { return sizes[size].cost / static_cast<double>(sizes[size].capacity); });
  Corner corner = base;
  for (const int index : order_) {
    const double units = sizes[index].units.most - sizes[index].units.least;
    corner.capacity += units * static_cast<double>(sizes[index].capacity);
    corner.cost += units * sizes[index].cost;
    ++corner.full;
    listed_.push_back(corner);
  }
}

double SizeHull::least_value(double price) const {
  double least = std::numeric_limits<double>::infinity();
  for (const Corner& corner : listed_) least = std::min(least, corner.cost - price * corner.capacity);
  return least;
}

void SizeHull::wrap() {
  corners_ = listed_;
  wrap_rest();
}

void SizeHull::start_from(double capacity, double cost, double load) {
  const double room = std::min(load, std::ranges::max(listed_, {}, &Corner::capacity).capacity);
  corners_.assign(1, {.capacity = capacity, .cost = cost, .kind = Corner::Kind::average});
  for (const Corner& corner : listed_) {
    if (corner.capacity >= room && corner.capacity > capacity) corners_.push_back(corner);
  }
  wrap_rest();
}

// Andrew's monotone chain.
void SizeHull::wrap_rest() {
  std::ranges::sort(corners_, {}, [](const Corner& corner) { return std::pair(corner.capacity, corner.cost); });
  std::size_t size = 0;
  for (const Corner corner : corners_) {
    if (size > 0 && corner.capacity == corners_[size - 1].capacity) continue;
    for (; size > 1; --size) {
      const Corner& first = corners_[size - 2];
      const Corner& middle = corners_[size - 1];
      if ((middle.cost - first.cost) * (corner.capacity - first.capacity) <
          (corner.cost - first.cost) * (middle.capacity - first.capacity))
        break;
    }
    corners_[size++] = corner;
  }
  corners_.resize(size);
}

HullPoint SizeHull::balance(const CapacityPrice& price, double open) const {
  int at = 0;
  for (; at + 1 < std::ssize(corners_); ++at) {
    const Corner& left = corners_[at];
    const Corner& right = corners_[at + 1];
    const double width = right.capacity - left.capacity;
    const double slope = (right.cost - left.cost) / width;
    if (price.at(open * left.capacity) <= slope) break;
    if (price.at(open * right.capacity) >= slope) continue;
    const double share = std::clamp((price.capacity_at(slope) / open - left.capacity) / width, 0.0, 1.0);
    return {left.capacity + share * width, left.cost + share * width * slope, at, share};
  }
  return {corners_[at].capacity, corners_[at].cost, at};
}

double SizeHull::add_units(const HullPoint& point, double weight, std::span<double> units,
                           std::span<const double> average, double average_built) const {
  double built = 0;
  for (int at = point.corner; at <= point.corner + (point.share > 0 ? 1 : 0); ++at) {
    const Corner& corner = corners_[at];
    const double share = at == point.corner ? 1 - point.share : point.share;
    if (corner.kind == Corner::Kind::existing) continue;
    const bool is_average = corner.kind == Corner::Kind::average;
    built += share * (is_average ? average_built : 1);
    for (std::size_t size = 0; size < units.size(); ++size)
      units[size] += weight * share * (is_average ? average[size] : offer_->sizes[size].units.least);
    for (const int size : std::span(order_).first(corner.full))
      units[size] += weight * share * (offer_->sizes[size].units.most - offer_->sizes[size].units.least);
    if (corner.size >= 0) units[corner.size] += weight * share * corner.units;
  }
  return built;
}

}  // namespace ndcl

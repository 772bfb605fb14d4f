#pragma once

#include <algorithm>
#include <cmath>

#include "cuts/cut.hpp"

namespace ndcl {

/// The mixed-integer rounding of "capacity >= needed" by a divisor. With all capacities L and the divisor L,
/// `remainder` is the paper's rho, an arc's coefficient is rho, and the right side is rho * eta.
template <class Number>
struct Rounding {
  Rounding(Number needed, Number by) : divisor(by), remainder(needed - by * (-whole(-needed) - 1)) {}

  [[nodiscard]] Number whole(Number value) const {
    if constexpr (std::is_floating_point_v<Number>) {
      return std::floor(value / divisor);
    } else {
      return floor_divide(value, divisor);
    }
  }

  [[nodiscard]] Number operator()(Number value) const {
    const Number times = whole(value);
    return remainder * times + std::min(remainder, value - times * divisor);
  }

  Number divisor;
  Number remainder;
};

/// The links whose capacities bound the load on some arcs together. A shared link serves both of its arcs at once.
std::vector<LinkId> links_under(const Network& network, std::span<const ArcId> arcs);

/// A cover if no arc counts its flow, else a flow cover.
Cut make_cut(const Network& network, CutsetDerivation derivation);

/// The term of a leaving arc that counts its units, each up to a capacity of `most`.
inline double rounded_units(const FractionalPoint& point, ArcId arc, const Rounding<double>& rounding, double most) {
  double sum = 0;
  point.for_each_size(arc, [&](Load capacity, double units) {
    sum += rounding(std::min(static_cast<double>(capacity), most)) * units;
  });
  return sum;
}

/// An estimate of a cut's violation, over its remainder, when the `chosen` leaving arcs count their units and the
/// others carry `leak` of the `demand`. With `complement`, links that are nearly fully built are counted down.
double estimate_violation(const FractionalPoint& point, std::span<const ArcId> chosen, double demand, double leak,
                          double divisor, bool complement);

/// Counting down pays where a link is nearer to its most units than to half a unit less, by some margin.
inline bool is_nearly_full(const FractionalPoint& point, ArcId arc) {
  constexpr double most_missing = 0.35;
  return point.network().link_of(arc).units_missing(point.units_under(arc)) < most_missing;
}

}  // namespace ndcl

#pragma once

#include <algorithm>
#include <array>
#include <concepts>
#include <span>

#include "bound/links/knapsack.hpp"
#include "graph/domain.hpp"

// What the step asks of a link. A link is built zeta times as some installation, and its subproblem knows which
// installations there are, what they cost and what they hold.
namespace ndcl {

/// A range of units, as the step computes with it.
struct Interval {
  static Interval of(UnitRange range) { return {static_cast<double>(range.least), static_cast<double>(range.most)}; }
  [[nodiscard]] double clamp(double value) const { return std::clamp(value, least, most); }

  double least = 0;
  double most = 0;
};

/// The price of a unit of capacity after a step, as a function of the capacity that is built: the sum over the
/// link's directions of  max(0, height - slope * capacity).  Only a duplex link has a second height.
struct CapacityPrice {
  [[nodiscard]] double of(int direction, double capacity) const {
    return std::max(0.0, heights[direction] - slope * capacity);
  }
  [[nodiscard]] double at(double capacity) const { return of(0, capacity) + of(1, capacity); }
  /// How fast it falls there.
  [[nodiscard]] double descent(double capacity) const {
    return (of(0, capacity) > 0 ? slope : 0) + (of(1, capacity) > 0 ? slope : 0);
  }
  /// The inverse, for a positive price.
  [[nodiscard]] double capacity_at(double price) const {
    return std::max(std::max(heights[0], heights[1]) - price, (heights[0] + heights[1] - price) / 2) / slope;
  }

  std::array<double, 2> heights{};
  double slope = 0;
};

/// An installation, or a mix of two: this share of the way from a corner of their hull to the next.
struct HullPoint {
  double capacity = 0;
  double cost = 0;  ///< Less what the cuts pay.
  int corner = 0;
  double share = 0;
};

/// The best installation with its best packing, against the averaged installation.
struct Packed {
  double value = 0;   ///< A lower bound on the least of  cost - rate * capacity - profit.
  double growth = 0;  ///< Of the capacity.
  double extra_cost = 0;
};

/// A duplex link has one for each direction. Any other uses the first alone.
using Knapsacks = std::array<Knapsack, 2>;

template <class Link>
concept LinkSubproblem = requires(Link link, double number, Load demand, CapacityPrice price, HullPoint point,
                                  Knapsacks& knapsacks, std::span<double> copies) {
  // The values that zeta may take. If that is only 0, nothing but average_design() is called.
  { link.range() } -> std::same_as<Interval>;
  // The factor on the step of alpha.
  { link.pace() } -> std::same_as<double>;
  // The installation that suits the price at this zeta.
  { link.balance(price, number) } -> std::same_as<HullPoint>;
  // The least of  cost - rate * capacity  over the installations.
  { link.least_value(number) } -> std::same_as<double>;
  // The largest room of a knapsack, and a demand's weight in it.
  { link.most_room() } -> std::same_as<Load>;
  { link.weight_of(demand) } -> std::same_as<Load>;
  // Solves the subproblem at this rate, and adds the copies that it packs.
  { link.pack(knapsacks, number, copies) } -> std::same_as<Packed>;
  // Moves the averaged installation this share of the way to that of pack().
  link.approach(number);
  // Gives zeta times the point this weight in the fractional design.
  link.average_design(number, point, number);
};

}  // namespace ndcl

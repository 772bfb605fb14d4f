#pragma once

#include "design/guide.hpp"
#include "design/routing.hpp"

namespace ndcl {

/// How hard capacity presses on a chain for one epoch. Overload is always allowed, in one of two ways.
///
/// Elastic: an augmented Lagrangian, in which room on a full arc has a value. A move is then judged about as it would
/// be after the other copies had made way, which is what opening or closing an arc with many users needs.
/// Rigid: a price for each unit of overload and nothing below it, so that many states are feasible.
struct Pressure {
  double stiffness = 0;  ///< Positive if elastic; in base prices for a mean demand.
  double tolerance = 0;  ///< If rigid: the share of the time that an arc may be overloaded.
  bool adjust = false;   ///< Whether the tolls or the prices answer the loads now.
};

/// Sets the routing's tolls and prices. Replicas with equal loads stay equal.
void apply(const Pressure& pressure, const Guide& guide, double base_price, Routing& routing);

/// Prices every arc's overload at this multiple of the base price and the arc's rent.
void price_overload(double multiple, const Guide& guide, double base_price, Routing& routing);

}  // namespace ndcl

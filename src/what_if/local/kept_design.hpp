#pragma once

#include <span>
#include <vector>

#include "model/buckets.hpp"
#include "what_if/spread.hpp"
#include "what_if/variant.hpp"

namespace ndcl {

/// The base's graph and routing, indexed once so that any part of them is found in time proportional to that part.
/// Any thread may read it.
struct KeptDesign {
  /// `units` is the base's fractional design. The instance and `built` must outlive it.
  KeptDesign(const Instance& stated, const Paid* built, Exact total, const Solution& base,
             const std::vector<double>& units);
  KeptDesign(const KeptDesign&) = delete;
  KeptDesign& operator=(const KeptDesign&) = delete;

  const Instance& instance;
  const Paid* paid;  ///< May be null.
  Design design;
  Exact cost;
  RoutesByCommodity routes;
  Buckets<int, int> arc_ends;              ///< By node: twice the number of each arc at it, and one more at its head.
  std::vector<std::vector<int>> visitors;  ///< By node: the commodities that begin, end or pass there.
  std::vector<const OpenArc*> open;        ///< By arc; null where it is closed.
  double typical_load = 1;                 ///< Of an open arc.
  // By arc, what the relaxation knows.
  std::vector<double> fractional_units;
  std::vector<double> shadow_prices;  ///< For a unit of demand.
};

}  // namespace ndcl

#pragma once

#include <vector>

#include "ndcl/instance.hpp"
#include "ndcl/solution.hpp"

// What a design does on each arc, at each hub and for each commodity. steps_of(), amount_of(), arc_length() and
// usage_of() throw std::out_of_range for an index that the instance lacks.
namespace ndcl {

/// One arc of a route, with its nodes in the order of travel.
struct RouteStep {
  int arc = 0;
  int from = 0;
  int to = 0;
};

std::vector<RouteStep> steps_of(const Instance& instance, const Route& route);

/// The route's count times its commodity's demand, rounded once.
double amount_of(const Instance& instance, const Route& route);

/// The arc's stated length. Where the instance states none at all, it is measured along the arc's line or between its
/// ends, to six digits: in kilometres from longitude and latitude, and otherwise in the unit of the coordinates.
std::optional<double> arc_length(const Instance& instance, int arc);

struct ArcUsage {
  double capacity = 0;    ///< Of all its units, and the existing one.
  double fixed_cost = 0;  ///< Of all its units, and the activation.
  double load = 0;        ///< Of both directions together.
  double forward_load = 0;
  double backward_load = 0;
  double peak_load = 0;  ///< What must fit the capacity: on a duplex arc, the load of the fuller direction.
  double second_capacity = unlimited_capacity;  ///< These two are `capacity` and `peak_load` in the second measure.
  double second_load = 0;
  std::int64_t empty_units = 0;          ///< Those of returning fleets that the load can do without.
  double empty_cost = 0;                 ///< Their part of `fixed_cost`.
  std::vector<BuiltSize> empty_sizes{};  ///< The empty units by size.

  /// Whether the load takes a larger share of the second capacity than of the first.
  [[nodiscard]] bool is_filled_by_second() const {
    return second_load > 0 && second_load / second_capacity > peak_load / capacity;
  }
};

/// One for each of the design's open arcs.
std::vector<ArcUsage> usage_of(const Instance& instance, const Design& design);

/// The times of the route's arcs and the handling times of the nodes between them, added exactly and rounded once.
double time_of(const Instance& instance, const Route& route);

struct HubUsage {
  int node = 0;
  double load = 0;  ///< What passes through.
  double cost = 0;  ///< With the handling.
};

/// The hubs that a route passes through, in the order of the nodes.
std::vector<HubUsage> open_hubs(const Instance& instance, const Design& design);

/// The copies of an optional commodity that have no route.
struct Unserved {
  int commodity = 0;
  std::int64_t count = 0;
  double cost = 0;  ///< Of them all.
};

/// In the order of the commodities.
std::vector<Unserved> unserved_of(const Instance& instance, const Design& design);

}  // namespace ndcl

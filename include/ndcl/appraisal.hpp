#pragma once

#include <string>
#include <vector>

#include "ndcl/what_if.hpp"

// Designs that users bring, such as the network that they run today. None needs to be valid.
namespace ndcl {

/// The routes with the cheapest units that carry them. An arc that cannot carry its load gets all that it can have.
/// Where fleets return, the units come from a short, repeatable search, and need not be the cheapest.
Design design_for_routes(const Instance& instance, std::vector<Route> routes);

/// Without whatever names a commodity, an arc or a size that the instance lacks, or has a count below 1.
Design known_part(const Instance& instance, Design design);

/// That part as a solution with its costs, which a report can show. If the design is not valid, the status is `unknown`
/// and `broken_rules` has the violations.
Solution appraise(const Instance& instance, const Design& design);

/// How one design of an instance differs from another, as an outcome with this name and without a proven range. Both
/// solutions come from solve() or appraise(). Throws InputError if one has no design.
Outcome compare_designs(const Instance& instance, const Solution& before, const Solution& after, std::string name);

/// An arc or a hub that can have no more capacity, and so keeps a load from a cheaper route.
struct Bottleneck {
  int arc = -1;       ///< -1 for a hub.
  int node = -1;      ///< -1 for an arc.
  int commodity = 0;  ///< One copy of it would move.
  double saving = 0;  ///< By that move, if there were room for it.
};

/// The largest savings first, and one for each arc or hub. Each move has passed the check in all but that capacity.
/// The search is short, and tries the dearest routes first, so the list need not be complete. The design must be valid.
std::vector<Bottleneck> bottlenecks_of(const Instance& instance, const Design& design);

}  // namespace ndcl

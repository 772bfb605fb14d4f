#pragma once

#include "ndcl/what_if.hpp"
#include "what_if/variant.hpp"

namespace ndcl {

/// The design with as many commodities back on the base's routes as fit there at no extra cost.
Design with_base_routes(const Variant& variant, const Design& design, const Design& base);

/// Fills in the change, its range, and what differs from the base's design.
void describe_differences(const Variant& variant, Relation relation, const Solution& base,
                          const OptimumRange& base_range, Outcome& outcome);

}  // namespace ndcl

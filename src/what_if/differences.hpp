#pragma once

#include "ndcl/what_if.hpp"
#include "what_if/variant.hpp"

namespace ndcl {

struct PricedDesign {
  const Design& design;
  const DesignCost& cost;
};

/// Fills in the change, the losses, and what differs from the base's design. The outcome's design has this cost.
void describe_differences(const Instance& base_instance, const PricedDesign& base, const Variant& variant,
                          const DesignCost& cost, Outcome& outcome);

/// After that: where the change of the optimum must lie.
void describe_range(Relation relation, const OptimumRange& base, const OptimumRange& range, Outcome& outcome);

}  // namespace ndcl

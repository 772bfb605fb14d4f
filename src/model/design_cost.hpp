#pragma once

#include "model/exact.hpp"
#include "ndcl/instance.hpp"
#include "ndcl/solution.hpp"

namespace ndcl {

struct DesignCost {
  Exact fixed;
  Exact routing;

  [[nodiscard]] Exact total() const { return fixed + routing; }
  /// Sets the solution's three costs, each to the nearest double.
  void state_in(Solution& solution) const;
};

/// The units of an open arc by size, whether it lists them or not.
std::vector<BuiltSize> built_sizes(const OpenArc& open);

/// What those units cost, with the activation. Sizes that the arc lacks cost nothing.
Exact building_cost(const Arc& arc, const OpenArc& open);

/// What the design's units and routes cost, valid or not. Arcs and commodities that the instance lacks cost nothing.
DesignCost cost_of(const Instance& instance, const Design& design);

}  // namespace ndcl

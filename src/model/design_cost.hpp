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

/// What the design's units and routes cost, valid or not. Arcs and commodities that the instance lacks cost nothing.
DesignCost cost_of(const Instance& instance, const Design& design);

}  // namespace ndcl

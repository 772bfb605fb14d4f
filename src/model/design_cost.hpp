#pragma once

#include "model/numbers/decimal.hpp"
#include "model/numbers/exact.hpp"
#include "ndcl/instance.hpp"
#include "ndcl/solution.hpp"

namespace ndcl {

struct DesignCost {
  Exact fixed;
  Exact routing;
  std::optional<Exact> hubs;      ///< If the instance has any.
  std::optional<Exact> unserved;  ///< If it has optional demand.

  [[nodiscard]] Exact total() const { return fixed + routing + hubs.value_or(Exact()) + unserved.value_or(Exact()); }
  /// Sets the solution's cost and its parts, each to the nearest double.
  void state_in(Solution& solution) const;
};

/// Takes the design and its costs from a solution.
void drop_design(Solution& solution);

/// A scaled load in the user's units.
Exact exact_load(const Instance& instance, Wide load);

/// The units of an open arc by size, whether it lists them or not.
std::vector<BuiltSize> built_sizes(const OpenArc& open);

/// The units of one size in such a list.
std::int64_t units_of_size(const std::vector<BuiltSize>& built, int size);

/// What those units cost, with the activation. Sizes that the arc lacks cost nothing.
Exact building_cost(const Arc& arc, const OpenArc& open);

/// What the design's units, routes, hubs and unserved copies cost, valid or not. Arcs and commodities that the instance
/// lacks cost nothing.
DesignCost cost_of(const Instance& instance, const Design& design);

}  // namespace ndcl

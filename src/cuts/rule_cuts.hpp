#pragma once

#include <vector>

#include "cuts/cut.hpp"
#include "cuts/parameters.hpp"
#include "rules/layout/cuts/layout_cuts.hpp"
#include "rules/trees/cuts/tree_cuts.hpp"
#include "rules/vehicles/cuts/vehicle_rows.hpp"

namespace ndcl {

/// The rows of the instance's rules that the point breaks, and all those of vehicles. They are found exactly, and so
/// need no share of the effort.
inline std::vector<Cut> separate_rules(const FractionalPoint& point, const SeparationParameters& parameters) {
  std::vector<Cut> cuts = point.network().vehicles ? vehicle_rows(point.network()) : std::vector<Cut>();
  if (point.network().layout) separate_layout(point, parameters.least_rule_excess, cuts);
  if (point.network().trees) separate_trees(point, parameters.least_rule_excess, parameters.least_fork_excess, cuts);
  return cuts;
}

}  // namespace ndcl

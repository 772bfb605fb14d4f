#pragma once

#include <cstdint>
#include <vector>

namespace ndcl {

/// How often an arc may be built.
struct UnitRange {
  double least = 0;
  double most = 0;
};

/// One point of the dual.
struct Multipliers {
  std::vector<double> capacity;  ///< alpha, by arc.
  std::vector<double> link;      ///< w, by slot.
  std::vector<double> cut;       ///< mu, by place in the pool.
  std::vector<double> length;    ///< d (c + alpha / u) + w + the cuts' tolls, by slot. Never negative.
  double design_value = 0;       ///< The Lagrangian without its shortest paths.
  double magnitude = 0;          ///< The size of the terms that may have cancelled in it.
};

/// The arrays that a subgradient step works on.
struct DualState {
  Multipliers centre;  ///< The best so far; every step starts here.
  Multipliers trial;

  // By arc.
  std::vector<double> fixed_cost;
  std::vector<UnitRange> units;
  std::vector<double> rebate;        ///< What the trial's cuts take off the fixed cost.
  std::vector<double> zeta;          ///< The last step's fractional design.
  std::vector<double> design;        ///< Its running average.
  std::vector<std::uint8_t> tolled;  ///< Whether a pooled cut has a flow term on the arc.

  // By slot.
  std::vector<double> demand;
  std::vector<double> count;
  std::vector<double> flow;    ///< The running average of the share of copies routed over the arc.
  std::vector<double> packed;  ///< The running average of the share of copies in the arc's knapsack.
  std::vector<double> toll;    ///< What the trial's cuts add to the length.
  /// Where a toll has brought the length down to zero: the flow that would account for w being held up.
  std::vector<double> phantom;
  std::vector<std::uint8_t> used;
};

}  // namespace ndcl

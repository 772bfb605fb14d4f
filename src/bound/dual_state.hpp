#pragma once

#include <cstdint>
#include <vector>

#include "bound/support.hpp"
#include "graph/network.hpp"

namespace ndcl {

/// How often a link may be built.
struct UnitRange {
  double least = 0;
  double most = 0;
};

/// One point of the dual.
struct Multipliers {
  ByLink<double> capacity;  ///< alpha
  BySlot<double> linking;   ///< w
  std::vector<double> cut;  ///< mu, by place in the pool.
  BySlot<double> length;    ///< d (c + alpha / u) + w + the cuts' part. Never negative.
  double design_value = 0;  ///< The Lagrangian without its shortest paths.
  double magnitude = 0;     ///< The size of the terms that may have cancelled in it.
};

/// The arrays that a subgradient step works on.
struct DualState {
  /// Starts from alpha = f and no other multiplier, which gives the bound of the uncapacitated weak LP.
  explicit DualState(const Network& source);

  /// The arc's length at the centre for each unit of load, for a commodity that has no slot on it.
  [[nodiscard]] double rate(ArcId arc) const {
    const NetworkArc& data = network.arcs[arc];
    return data.unit_cost + centre.capacity[data.link] / static_cast<double>(network.links[data.link].capacity);
  }

  /// Without a knapsack, every unit collects all of w. So where the packing fills several, this moves most of w into
  /// alpha, which keeps a unit's income and about keeps the lengths.
  void price_by_unit(LinkId link);

  /// Sets the averaged packing to what the averaged flows suggest or, without a knapsack, to all copies.
  void start_packing(LinkId link, bool packs);

  /// Gives the revised support its new slots, and carries the centre and the averages over to them.
  /// Returns each slot's old number, or none if its pair is new. `floor_flow` is left to CutPool::renumber().
  const BySlot<SlotId>& renumber();

  const Network& network;
  Support support;
  Multipliers centre;  ///< The best so far; every step starts here.
  Multipliers trial;
  bool uses_linking = true;  ///< Whether the linking inequalities are relaxed, or only the capacities.
  bool uses_knapsacks = false;
  bool uses_loadings = false;   ///< Whether the knapsacks also apply to links with many units.
  std::int64_t pairs_seen = 0;  ///< How often a pair has entered the support.

  ByLink<double> fixed_cost;
  ByLink<UnitRange> units;
  ByLink<double> cut_income;            ///< What the trial's cuts take off the fixed cost.
  ByLink<double> zeta;                  ///< The last step's fractional units.
  ByLink<double> design;                ///< Their running average.
  ByLink<double> packed_units;          ///< The running average of the units that `packed` fills; at least 1.
  ByLink<std::uint8_t> has_flow_terms;  ///< Whether a pooled cut has a flow term on one of its arcs.

  BySlot<double> demand;
  BySlot<double> count;
  BySlot<std::uint8_t> used;  ///< Whether the commodity's newest path runs over the arc.
  BySlot<double> flow;        ///< The running average of that.
  BySlot<double> packed;      ///< The running average of the share of the copies that a unit of the link takes.
  BySlot<double> cut_length;  ///< What the trial's cuts add to the length.
  /// The running average of the multiplier of "length >= 0". It acts like flow on the arc in the other subgradients.
  BySlot<double> floor_flow;

 private:
  BySlot<SlotId> previous_;
  BySlot<double> spare_;
  std::vector<double> parts_;
};

}  // namespace ndcl

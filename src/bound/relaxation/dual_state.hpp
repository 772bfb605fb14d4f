#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <vector>

#include "bound/pricing/support.hpp"
#include "graph/network.hpp"
#include "model/numbers/tolerances.hpp"

namespace ndcl {

/// The values that a design variable may take.
struct UnitRange {
  double least = 0;
  double most = 0;
};

/// One point of the dual.
struct Multipliers {
  ByArc<double> capacity;   ///< alpha, for a unit of the link. The arcs of a shared link have the same.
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
  [[nodiscard]] double rate(ArcId arc) const { return network.arcs[arc].unit_cost + alpha_rate(arc); }
  /// The part of that which is alpha.
  [[nodiscard]] double alpha_rate(ArcId arc) const {
    return centre.capacity[arc] / static_cast<double>(network.link_of(arc).capacity);
  }
  /// Whether a knapsack applies to the link, if its copies overfill it.
  [[nodiscard]] bool packs(LinkId link) const { return has_many_steps(link) ? uses_loadings : uses_knapsacks; }
  /// Whether the link can be built in more than one way.
  [[nodiscard]] bool has_many_steps(LinkId link) const;
  /// The capacity of the link's averaged packing.
  [[nodiscard]] double packed_capacity(LinkId link) const;

  /// Without a knapsack, every unit collects all of w. So where the packing fills several, this moves most of w into
  /// alpha, which keeps a unit's income and about keeps the lengths.
  void price_by_unit(LinkId link);

  /// Sets the averaged packing to what the averaged flows suggest or, without a knapsack, to all copies.
  void start_packing(LinkId link);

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

  ByVariable<double> fixed_cost;
  ByVariable<UnitRange> units;
  ByVariable<double> cut_income;        ///< What the trial's cuts take off the fixed cost.
  ByLink<double> zeta;                  ///< The last step's fractional units or, with a catalogue, how far it is open.
  ByVariable<double> design;            ///< The running average of the fractional units.
  ByVariable<double> packed_units;      ///< The running average of the units that `packed` fills, if the link is open.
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

/// Adds the cuts' part to a slot's length, and raises w by what would leave that negative. Returns that rise.
inline double add_cut_length(double cut_length, double& length, double& linking) {
  if (cut_length == 0) return 0;
  length += cut_length;
  const double missing = std::max(0.0, tolerance::length_margin * std::abs(cut_length) - length);
  linking += missing;
  length += missing;
  return missing;
}

/// alpha by arc, where each link's arcs together take this much for a unit. Up to its opening cost, no installation
/// then earns more than it costs.
ByArc<double> spread_over_arcs(const Network& network, const ByLink<double>& alpha);

/// alpha as a certificate states it, over alpha for a unit of the link. With a catalogue, that is for one of the user's
/// units of demand.
double stated_alpha_factor(const Network& network, ArcId arc);
std::vector<double> stated_alpha(const Network& network, const ByArc<double>& alpha);

}  // namespace ndcl

#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "model/decimal.hpp"
#include "model/exact.hpp"
#include "ndcl/instance.hpp"

// The certificate checker is plain on purpose, and computes in integers alone.
namespace ndcl::proof {

/// An amount of money as a whole number of ticks. A tick is a power of ten, far below the finest cost.
using Ticks = BigInt;

/// The checker's own reading of an instance. It takes only the numbers that the user gave, and none that the instance
/// derives from them for the optimiser, so that a mistake in those cannot certify itself.
class Problem {
 public:
  explicit Problem(const Instance& instance);

  [[nodiscard]] int node_count() const { return static_cast<int>(leaving_.size()); }
  [[nodiscard]] int arc_count() const { return static_cast<int>(arcs_.size()); }
  [[nodiscard]] int commodity_count() const { return static_cast<int>(commodities_.size()); }
  [[nodiscard]] const Arc& arc(int index) const { return arcs_[index]; }
  [[nodiscard]] const Commodity& commodity(int index) const { return commodities_[index]; }
  [[nodiscard]] std::span<const int> leaving(int node) const { return leaving_[node]; }

  /// Of one copy, in scaled units; 0 if the commodity needs no route.
  [[nodiscard]] Load demand(int commodity) const { return demands_[commodity]; }
  /// What one unit of the arc can carry in a design with simple routes, in scaled units.
  [[nodiscard]] Load capacity(int arc) const { return capacities_[arc]; }
  /// The most units that such a design needs.
  [[nodiscard]] std::int64_t units(int arc) const { return units_[arc]; }
  [[nodiscard]] bool fits(int commodity, int arc) const { return demand(commodity) <= capacity(arc) * units(arc); }

  [[nodiscard]] const Ticks& fixed_cost(int arc) const { return fixed_costs_[arc]; }
  /// For one scaled unit of load.
  [[nodiscard]] const Ticks& unit_cost(int arc) const { return unit_costs_[arc]; }
  /// Every design's cost is a multiple of this.
  [[nodiscard]] const Ticks& step() const { return step_; }
  /// The cost of building and filling every arc. If there is any design, there is one that costs no more.
  [[nodiscard]] const Ticks& ceiling() const { return ceiling_; }

  /// A multiplier, shrunk a little and rounded down. Any multipliers give a bound, so that needs no further care.
  /// Throws Refusal unless the price is a finite number from 0 on.
  [[nodiscard]] Ticks ticks(double price) const;
  [[nodiscard]] Exact money(const Ticks& ticks) const { return Exact(ticks, -tick_places_); }

 private:
  void read_loads();
  void read_costs();

  const std::vector<Arc>& arcs_;
  const std::vector<Commodity>& commodities_;
  std::vector<std::vector<int>> leaving_;
  std::vector<Load> demands_;
  std::vector<Load> capacities_;
  std::vector<std::int64_t> units_;
  Load total_load_ = 0;
  Load load_step_ = 0;
  int load_places_ = 0;
  int tick_places_ = 0;
  BigInt price_factor_;
  std::vector<Ticks> fixed_costs_;
  std::vector<Ticks> unit_costs_;
  Ticks step_;
  Ticks ceiling_;
};

}  // namespace ndcl::proof

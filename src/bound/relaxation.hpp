#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "bound/arc_step.hpp"
#include "bound/dual_start.hpp"
#include "bound/dual_state.hpp"
#include "bound/pricer.hpp"
#include "bound/support.hpp"
#include "cuts/fractional_point.hpp"
#include "cuts/pool.hpp"

namespace ndcl {

/// The Lagrangian relaxation and its deflected subgradient steps.
///
/// A cheap step routes within the support only, so its value may be too high and is never a bound. An exact pass
/// routes through the whole network at the centre: that gives a bound, and brings new paths into the support.
/// A copy can be steered with other fixed costs, which guides the search but bounds nothing.
class Relaxation {
 public:
  Relaxation(const Network& network, const Pricer& pricer, bool strong);

  /// Must come first. After an incomplete pass, or one with a stranded commodity, no more steps may be taken.
  Pricing exact_pass();
  /// The centre moves if the step gains, or loses less than `slack` times the first step's size.
  void cheap_step(double slack = 0);

  /// The bound of the last exact pass, less an allowance for round-off.
  [[nodiscard]] double bound() const { return bound_; }
  /// The value at the centre, exact or not.
  [[nodiscard]] double estimate() const { return value_; }
  /// The centre's multipliers; they prove bound() right after an exact pass.
  [[nodiscard]] Certificate certificate() const;
  /// The same, with a price for every cut of the pool.
  [[nodiscard]] Certificate::Leaf prices() const;

  [[nodiscard]] DualStart snapshot() const;
  /// Moves the centre to these multipliers. The cuts must hold for this network, and differ. An exact pass comes first.
  void resume(const DualStart& start, std::vector<Cut> cuts, const std::vector<double>& cut_prices);

  /// From here on, only designs with the arc's units in this range count. evaluate_centre() must follow.
  void narrow(int arc, UnitRange range);
  /// Works out the lengths and the arcs' terms at the centre, and leaves the averages alone.
  void evaluate_centre();

  void use_knapsacks(bool use);
  /// Also drops the cuts that have been idle for long. Returns how many are new.
  int add_cuts(std::vector<Cut> cuts);
  void set_fixed_costs(const std::vector<double>& fixed_costs);
  /// Lets the steps be at least this share of their first size again.
  void reheat(double share);
  /// Leaves a centre on which the steps have shrunk to nothing, at the cost of a worse one.
  void restart();
  /// Changes how long the steps may grow.
  void scale_trust(double factor);
  /// Keeps the steps at most this share of their first size.
  void cool(double share);
  /// Sets the steps to this share of their first size, and the weight of the newest paths in the averages.
  void set_pace(double share, double weight);

  /// The averaged flows, with this design or with its own.
  [[nodiscard]] FractionalPoint point(std::vector<double> design) const;
  [[nodiscard]] FractionalPoint point() const { return point(state_.design); }
  [[nodiscard]] const std::vector<double>& design() const { return state_.design; }
  /// The arcs of the averaged design, each counted up to one unit.
  [[nodiscard]] double open_arcs() const;
  [[nodiscard]] UnitRange units(int arc) const { return state_.units[arc]; }
  [[nodiscard]] const Multipliers& multipliers() const { return state_.centre; }
  /// By arc: alpha + sum w at the centre, for each unit of capacity.
  [[nodiscard]] std::vector<double> rents() const;
  /// By arc: what one unit collects at the centre, from its average packing and from the cuts.
  [[nodiscard]] std::vector<double> worths() const;
  [[nodiscard]] const CutPool& pool() const { return pool_; }
  /// The paths of the last exact pass, by commodity.
  [[nodiscard]] const std::vector<std::vector<int>>& paths() const { return paths_; }
  [[nodiscard]] std::int64_t pairs_seen() const { return pairs_seen_; }
  [[nodiscard]] int knapsack_arcs() const;
  [[nodiscard]] double step_share() const { return rule_.size / first_size_; }
  /// Of one cheap step, in rough nanoseconds.
  [[nodiscard]] double step_work() const;
  /// The rough size of a copy.
  [[nodiscard]] double bytes() const;

 private:
  double route(const std::vector<double>& lengths);
  void renumber();
  /// Gives these arcs, by commodity, a slot.
  void widen(const std::vector<std::vector<int>>& needed);
  void adapt(bool improved);

  const Network& network_;
  const Pricer& pricer_;
  Support support_;
  CutPool pool_;
  DualState state_;
  StepRule rule_;
  double first_size_ = 0;
  double trust_ = 0;  ///< The longest step, as a share of `first_size_`.
  double first_bound_ = 0;
  double forced_cost_ = 0;  ///< Of the units that must be built.
  double value_ = 0;
  double bound_ = 0;
  int failures_ = 0;
  int stalled_ = 0;
  std::int64_t pairs_seen_ = 0;
  std::vector<std::vector<int>> paths_;

  PerThread<ArcStep> arc_steps_;
  std::vector<double> rates_;
  std::vector<double> least_rates_;
  std::vector<double> parts_;
  std::vector<double> spare_;
  std::vector<std::uint8_t> keep_;
  std::vector<int> previous_;
};

}  // namespace ndcl

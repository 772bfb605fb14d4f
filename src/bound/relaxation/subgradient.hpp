#pragma once

#include <cstdint>
#include <vector>

#include "bound/links/link_step.hpp"
#include "bound/pricing/pricer.hpp"
#include "bound/relaxation/cut_pool.hpp"
#include "bound/relaxation/dual_state.hpp"
#include "bound/relaxation/step_control.hpp"
#include "rules/vehicles/bound/vehicle_step.hpp"
#include "runtime/parallel.hpp"

namespace ndcl {

/// The subgradient method on the Lagrangian dual, deflected as in the volume algorithm.
///
/// A restricted step routes within the support only, so its value may be too high. An exact pass routes through the
/// whole network at the centre, and brings new paths into the support. This class proves nothing: Relaxation runs it
/// on the true costs, and PerturbedRelaxation on others.
class Subgradient {
 public:
  /// One step from the centre, which moves if the step gains, or loses less than this many base steps.
  /// The last exact pass must have given every commodity a path.
  void restricted_step(double allowed_loss = 0);
  /// Leaves a centre on which the steps have shrunk to nothing, at the cost of a worse one.
  void restart();
  void use_knapsacks(bool use);
  /// Lets the knapsacks, which must be in use, apply to links with many units too.
  void pack_many_units();
  /// Also drops the cuts that have been idle for long. The cuts must hold for the network. With one row of vehicles
  /// come all the others, after these cuts.
  void add_cuts(std::vector<Cut> cuts);
  /// Its graphs must hold every arc of the domain.
  void use_pricer(const Pricer& pricer) { pricer_ = &pricer; }

  [[nodiscard]] StepControl& step_control() { return control_; }
  /// The Lagrangian at the centre, exact or not.
  [[nodiscard]] double estimate() const { return value_; }
  [[nodiscard]] const DualState& state() const { return state_; }
  [[nodiscard]] const CutPool& pool() const { return pool_; }
  /// Those of the last exact pass.
  [[nodiscard]] const ByCommodity<Path>& paths() const { return paths_; }
  /// Of one restricted step, in rough nanoseconds.
  [[nodiscard]] double step_work() const;

 protected:
  Subgradient(const Network& network, const Pricer& pricer, bool uses_linking, const StepParameters& parameters);

  /// The exact pass. It must come before any step.
  Pricing price_centre();
  /// Whether nothing has changed since a successful exact pass.
  [[nodiscard]] bool is_priced() const { return phase_ == Phase::priced; }
  /// For a change to the centre or to the problem, after which the next step is accepted whatever its value.
  DualState& edit_state();
  /// Works out the lengths and the links' terms at the centre, and leaves the averages alone.
  void evaluate_centre();
  void drop_flow_cuts();
  /// Gives these pairs a slot.
  void widen(const ByCommodity<std::vector<ArcId>>& needed);
  /// Relaxes the rows of CutPool::impose(), with these first multipliers.
  void impose(std::vector<Cut> rows, const std::vector<double>& prices);

 private:
  enum class Phase { unrouted, priced, stepping };

  void leave_exact_pass();
  void step(StepRule rule, double allowed_loss);
  void prepare_pass();
  double route(const BySlot<double>& lengths);
  void renumber();
  void bind_cuts(int first_new);

  const Pricer* pricer_;
  const StepParameters& parameters_;
  DualState state_;
  CutPool pool_;
  std::optional<VehicleStep> vehicles_;  ///< Once the pool has their rows.
  StepControl control_;
  Phase phase_ = Phase::unrouted;
  double value_ = 0;
  ByCommodity<Path> paths_;

  PerThread<LinkScratch> scratch_;
  ByArc<double> rates_;
  ByArc<double> least_rates_;
  BySlot<std::uint8_t> keep_;
  std::vector<double> parts_;
};

}  // namespace ndcl

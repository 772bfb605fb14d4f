#pragma once

#include <cstdint>
#include <memory>
#include <unordered_set>
#include <vector>

#include "bound/parameters.hpp"
#include "bound/relaxation/dual_state.hpp"
#include "cuts/cut.hpp"

namespace ndcl {

/// The relaxed cuts, and the subgradient step on their multipliers. It holds the rows of vehicles for good, and leaves
/// their step to VehicleStep.
class CutPool {
 public:
  explicit CutPool(const StepParameters& parameters) : parameters_(parameters) {}

  [[nodiscard]] int size() const { return static_cast<int>(entries_.size()); }
  [[nodiscard]] const Cut& cut(int index) const { return *entries_[index].cut; }
  [[nodiscard]] std::vector<std::shared_ptr<const Cut>> cuts() const;
  [[nodiscard]] bool contains(const Cut& cut) const { return digests_.contains(cut.digest()); }
  [[nodiscard]] bool has_vehicle_rows() const {
    return std::ranges::any_of(entries_, [](const Entry& entry) { return entry.cut->is_of_vehicles(); });
  }
  /// The separations since the cut came in.
  [[nodiscard]] int age_of(int index) const { return entries_[index].age; }
  [[nodiscard]] std::size_t terms() const { return design_terms_.size() + flow_terms_.size(); }

  /// Drops the cuts whose multiplier has been zero for some separations, with their places in `multipliers`.
  void age(std::vector<double>& multipliers);
  /// The next age() drops the cuts that have flow terms.
  void expire_flow_cuts(std::vector<double>& multipliers);
  /// Ignores a cut that is there already. bind() must follow before the next step.
  void add(Cut cut);
  /// The same for a row that a branching imposes, with flow terms of -1 only. It is never ignored. If it allows no flow
  /// at all, its multiplier takes no steps.
  void impose(Cut row);
  /// Finds the slots of the new cuts' flow terms, sets their step sizes, and marks the links that have flow terms.
  void bind(DualState& state);
  void mark_slots(BySlot<std::uint8_t>& marks) const;
  /// Follows the support's new slots, and carries the values of the flow terms' slots over.
  void renumber(const BySlot<SlotId>& previous, int old_size, BySlot<double>& values);

  /// Sets the trial's mu, and what the cuts add to the fixed costs and the lengths. Returns sum mu * least.
  double step(double size, DualState& state);
  /// The size of what the last step's multipliers add to the Lagrangian's terms.
  [[nodiscard]] double magnitude() const { return magnitude_; }

 private:
  template <class Id>
  struct Term {
    Id index{};
    double coefficient = 0;
  };
  struct Entry {
    std::shared_ptr<const Cut> cut;
    double least = 0;
    double scale = 0;   ///< Of its step.
    double extent = 0;  ///< |least| + sum |coefficient|
    int design_begin = 0;
    int design_end = 0;
    int flow_begin = 0;
    int flow_end = 0;
    int age = 0;
    int idle_age = 0;
    bool bans = false;  ///< Whether it only lengthens arcs, so that nothing cancels against its multiplier.
  };

  const StepParameters& parameters_;
  std::vector<Entry> entries_;
  int ready_ = 0;  ///< Those that bind() has seen; they come first.
  std::vector<Term<VariableId>> design_terms_;
  std::vector<Term<SlotId>> flow_terms_;
  std::unordered_set<std::uint64_t> digests_;
  BySlot<SlotId> moved_;
  BySlot<double> carried_;
  ByVariable<double> all_units_;
  double magnitude_ = 0;
};

}  // namespace ndcl

#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <unordered_set>
#include <vector>

#include "bound/dual_state.hpp"
#include "cuts/cut.hpp"

namespace ndcl {

/// The relaxed cuts, and the subgradient step on their multipliers.
class CutPool {
 public:
  [[nodiscard]] int size() const { return static_cast<int>(entries_.size()); }
  [[nodiscard]] const Cut& cut(int index) const { return *entries_[index].cut; }
  [[nodiscard]] std::vector<std::shared_ptr<const Cut>> cuts() const;
  [[nodiscard]] bool contains(const Cut& cut) const { return digests_.contains(cut.digest()); }
  /// The rounds of separation since the cut came in.
  [[nodiscard]] int rounds(int index) const { return entries_[index].rounds; }
  [[nodiscard]] std::size_t terms() const { return design_terms_.size() + flow_terms_.size(); }

  /// Drops the cuts whose multiplier has been zero for some rounds, with their places in `multipliers`.
  void age(std::vector<double>& multipliers);
  /// Ignores a cut that is there already. bind() must follow before the next step.
  void add(Cut cut);
  /// Finds the slots of the flow terms of the cuts from `first` on, and sets their step sizes.
  void bind(int first, const std::function<int(int, int)>& slot_of, const DualState& state, double mean_demand);
  void mark_slots(std::vector<std::uint8_t>& marks) const;
  /// Sets the marks of the arcs with flow terms, and clears the others.
  void mark_arcs(std::vector<std::uint8_t>& marks) const;
  /// Follows the support's new slots, and carries the values of the flow terms' slots over.
  void renumber(const std::vector<int>& previous, int old_size, std::vector<double>& values);

  /// Sets the trial's multipliers, rebates and tolls. Returns sum mu * least.
  double step(double size, DualState& state);
  /// The size of what the last step's multipliers add to the Lagrangian's terms.
  [[nodiscard]] double magnitude() const { return magnitude_; }

 private:
  struct Term {
    int index = 0;  ///< An arc, or a slot.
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
    int rounds = 0;
    int idle_rounds = 0;
  };

  std::vector<Entry> entries_;
  std::vector<Term> design_terms_;
  std::vector<Term> flow_terms_;
  std::unordered_set<std::uint64_t> digests_;
  std::vector<int> moved_;
  std::vector<double> carried_;
  double magnitude_ = 0;
};

}  // namespace ndcl

#pragma once

#include <optional>
#include <vector>

#include "bound/relaxation/dual_start.hpp"
#include "bound/relaxation/lower_bound.hpp"
#include "bound/relaxation/subgradient.hpp"
#include "bound/tree/disjunction.hpp"

namespace ndcl {

/// The Lagrangian relaxation on the true costs, which nothing can change. It is the only source of lower bounds.
class Relaxation : public Subgradient {
 public:
  Relaxation(const Network& network, const Pricer& pricer, bool uses_linking, const StepParameters& parameters)
      : Subgradient(network, pricer, uses_linking, parameters) {}

  Pricing exact_pass();
  /// What the centre's multipliers prove. There is one only from a successful exact pass until the next change.
  [[nodiscard]] std::optional<LowerBound> bound() const { return is_priced() ? bound_ : std::nullopt; }

  /// From here on, only the designs on these branches count, and only those without the `closed` links. A branch on a
  /// commodity adds a row to the pool. Each disjunction must lie inside the range that the earlier ones have left.
  /// `start` may be where a copy stood on the first of them. An exact pass must follow.
  void restrict_to(const std::vector<Branch>& branches, std::span<const LinkId> closed = {},
                   const DualPoint* start = nullptr);
  /// Moves the centre to an earlier run's multipliers. The cuts must hold for this network, and differ.
  void resume(const DualStart& start, std::vector<Cut> cuts, const std::vector<double>& cut_prices);
  /// Takes what the start states of alpha, w and the averages, and leaves the rest and the cuts as they are.
  void move_centre(const DualStart& start);
  /// Brings a cut into the pool before any separation, with this multiplier. move_centre() must follow.
  void price_first_cut(Cut cut, double price);

 private:
  void restrict_units(const Branch& branch);
  void narrow(VariableId variable, UnitRange range);
  /// `known` has the prices of the pool and of the first rows.
  void limit_flows(const std::vector<Branch>& branches, std::span<const double> known);

  std::optional<LowerBound> bound_;
  double forced_cost_ = 0;  ///< Of the units that must be built.
};

/// A copy of a relaxation that can be steered with other fixed costs. It guides the search, and bounds nothing.
class PerturbedRelaxation : public Subgradient {
 public:
  /// Without knapsacks and the cuts with flow terms, which are too slow for a heuristic.
  explicit PerturbedRelaxation(const Relaxation& source) : Subgradient(source) {
    use_knapsacks(false);
    drop_flow_cuts();
  }

  /// Each link's fixed costs become the true ones times its factor.
  void scale_fixed_costs(const ByLink<double>& factors);
  /// Brings the shortest paths at the centre into the support. False if the deadline has cut that short.
  bool extend_support() { return price_centre().routes_all(); }
};

}  // namespace ndcl

#pragma once

#include <cstdint>
#include <vector>

#include "bound/links/catalogue_step.hpp"
#include "bound/links/knapsack.hpp"
#include "bound/links/loading.hpp"
#include "bound/parameters.hpp"
#include "bound/relaxation/dual_state.hpp"
#include "bound/relaxation/step_control.hpp"

namespace ndcl {

/// The projected subgradient step on a plain link's multipliers, from the centre to the trial point.
///
///     w     = max(0, w_centre     + t (d / mean d) (flow - zeta packed))
///     alpha = max(0, alpha_centre + t (load - zeta u) / mean d)
///
/// zeta is the least number of units at which the link's income, alpha + sum w, is within its fixed cost.
/// Where a knapsack applies to many units, w is collected on no more units than the averaged packing fills.
/// The five stages must be called once each, in their order.
class LinkStep {
 public:
  /// One thread's working space.
  struct Scratch {
    std::vector<double> heights;  ///< By slot of the link: w = floor + max(0, height - zeta * slope).
    std::vector<double> slopes;
    std::vector<double> floors;
    std::vector<double> packing;
    Knapsack knapsack;
    Loading loading;
    CatalogueStep catalogue_step;
  };

  /// The link must have units to build.
  LinkStep(DualState& state, LinkId link, StepRule rule, const StepParameters& parameters, Scratch& scratch);

  /// Adds the newest paths to the averaged flows.
  void average_flows();
  /// Works out the step as a function of zeta.
  void propose();
  /// Finds zeta, and sets the trial's multipliers at it.
  void project();
  /// Finds the link's income, by a knapsack where one applies.
  void solve_subproblem();
  /// Sets the lengths of the link's slots. Returns its term of the Lagrangian: min over z of f z - income(z).
  double set_lengths();

  /// After propose().
  [[nodiscard]] double alpha_at(double zeta) const;
  /// After solve_subproblem(): alpha and the w that one unit can collect.
  [[nodiscard]] double income() const { return alpha_ + linking_income_; }

 private:
  enum class Stage { start, averaged, proposed, projected, solved, done };

  void enter(Stage stage);
  void set_floors();
  [[nodiscard]] double find_zeta(UnitRange range) const;
  void set_multipliers();
  double pack();
  double load_units();
  void scale_multipliers(double factor);

  DualState& state_;
  LinkId link_;
  StepRule rule_;
  const StepParameters& parameters_;
  Scratch& scratch_;
  Stage stage_ = Stage::start;

  // The link's stretch of the arrays by slot, as plain pointers, over which the loops vectorise.
  IndexRange<SlotId> slots_;
  int size_;
  const double* demand_;
  const double* count_;
  const double* centre_;
  const double* cut_length_;
  std::uint8_t* used_;
  double* flow_;
  double* packed_;
  double* floor_flow_;
  double* linking_;
  double* length_;
  double* heights_;
  double* slopes_;
  double* floors_;

  double unit_cost_;
  double centre_alpha_;
  double capacity_;
  UnitRange units_;
  double net_cost_;  ///< The fixed cost, less what the cuts pay.
  double step_;      ///< t / mean d
  bool has_floors_;
  bool packs_ = false;
  bool loads_ = false;  ///< Whether it packs many units.
  double load_ = 0;
  double supported_demand_ = 0;
  double floor_income_ = 0;
  double alpha_height_ = 0;
  double alpha_slope_ = 0;
  double zeta_ = 0;
  double alpha_ = 0;
  double linking_income_ = 0;
  double packing_zeta_ = 0;  ///< The part of zeta that collects w.
  double built_value_ = 0;   ///< If it packs many units: its least term with one unit or more.
};

/// Steps these links, and adds up their terms of the Lagrangian.
double step_links(DualState& state, IndexRange<LinkId> links, StepRule rule, const StepParameters& parameters,
                  LinkStep::Scratch& scratch);

}  // namespace ndcl

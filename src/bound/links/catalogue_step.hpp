#pragma once

#include <array>
#include <vector>

#include "bound/links/size_hull.hpp"
#include "bound/links/sizing.hpp"
#include "bound/parameters.hpp"
#include "bound/relaxation/dual_state.hpp"
#include "bound/relaxation/step_control.hpp"

namespace ndcl {

/// The projected subgradient step on the multipliers of a link with a catalogue. One object serves link after link.
///
///     w     = max(0, w_centre     + t max(d / mean d, a floor) (flow - zeta packed))
///     alpha = max(0, alpha_centre + t (load - zeta capacity) / mean d)
///
/// It is LinkStep's, in two dimensions. zeta is the share to which the link is open, and the capacity is that of a
/// point on the hull of its installations. Both are chosen so that they solve the link's subproblem at the new prices.
class CatalogueStep {
 public:
  /// Returns the link's term of the Lagrangian.
  [[gnu::noinline]] double run(DualState& state, LinkId link, StepRule rule, const StepParameters& parameters);

 private:
  /// A linking inequality: that of a commodity on both arcs of the link together or, where each direction has a
  /// knapsack of its own, on one arc.
  struct Item {
    SlotId slot{};
    SlotId twin{};  ///< The commodity's slot on the other arc, if it has one and they share the inequality.
    int knapsack = 0;
    double floor = 0;
  };

  bool stays_closed();
  void read_offer();
  void gather();
  /// Of its w.
  [[nodiscard]] double step_of(SlotId slot) const;
  void add_item(SlotId slot, SlotId twin, int direction);
  void propose();
  void set_floors();
  void wrap_average();
  void find_zeta();
  void set_multipliers();
  double pack();
  void average_design();
  double set_lengths();

  DualState* state_ = nullptr;
  const StepParameters* parameters_ = nullptr;
  LinkId id_;
  const Link* link_ = nullptr;
  IndexRange<VariableId> sizes_;
  StepRule rule_;
  double step_ = 0;  ///< t / mean d
  bool packs_ = false;
  bool may_close_ = false;

  Sizing::Offer offer_;
  SizeHull hull_;
  Sizing sizing_;
  std::vector<Item> items_;
  // By item: w = floor + max(0, height - zeta * slope), of which the open link collects `share` times.
  std::vector<double> heights_;
  std::vector<double> slopes_;
  std::vector<double> shares_;
  std::vector<double> prices_;
  std::vector<double> scratch_;

  std::array<double, 2> loads_{};    ///< By direction on a duplex link, like the next three; else all in the first.
  std::array<double, 2> volumes_{};  ///< Of the copies that have a slot.
  std::array<double, 2> rates_{};    ///< alpha, for each unit of load.
  CapacityPrice price_;
  double floor_income_ = 0;
  double zeta_ = 0;
  SizeHull::Point point_;
};

}  // namespace ndcl

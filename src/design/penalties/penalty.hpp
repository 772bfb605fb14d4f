#pragma once

#include <optional>

#include "design/parameters.hpp"
#include "design/penalties/augmented_lagrangian.hpp"
#include "design/penalties/linear_penalty.hpp"
#include "design/routing/guide.hpp"
#include "rules/layout/design/layout_penalty.hpp"

namespace ndcl {

/// How a chain's penalty changes for the next epoch.
struct PenaltyUpdate {
  double quadratic_weight = 0;  ///< Positive for the augmented Lagrangian; in base weights for a mean demand.
  double multiplier_pace = 0;   ///< For it: the share of the textbook update that the multipliers take.
  double tolerance = 0;         ///< For the linear penalty: the share of the time that a link may be overloaded.
  bool adapt = false;           ///< Whether the multipliers or the weights answer the loads now.
  double smoothing = 0;         ///< See Penalty::smoothing().
  double ramp = 0;              ///< See Penalty::unpaid_on_ramp().
  double exactness = 1;  ///< The share of the empty runs that is paid exactly, and not at the stops' mean prices.
};

/// What overload costs the search. One of two models is in force: the linear penalty, or the augmented Lagrangian.
class Penalty {
 public:
  /// Linear, with the base weight on every link: about what capacity and a detour cost for a unit of load.
  Penalty(const Network& network, const PenaltyParameters& parameters);
  /// That of the whole, on a region with these of its links.
  Penalty(const Penalty& whole, const Network& region, const ByLink<LinkId>& links);
  /// Takes such a region's multipliers or weights back. Regions may do so side by side.
  void take_back(const Penalty& region, const ByLink<LinkId>& links);

  /// Makes each linear weight this multiple of the base weight and the link's shadow price together.
  void set_weights(double multiple, const Guide& guide);
  /// Changes the model if need be. Replicas with equal loads keep equal penalties.
  void update(const PenaltyUpdate& update, const Routing& routing, const Guide& guide);

  [[nodiscard]] const PenaltyParameters& parameters() const { return parameters_; }
  /// Null unless it is in force.
  [[nodiscard]] const AugmentedLagrangian* augmented() const { return augmented_ ? &*augmented_ : nullptr; }
  /// It counts only while there is no augmented Lagrangian.
  [[nodiscard]] const LinearPenalty& linear() const { return linear_; }
  [[nodiscard]] LinearPenalty& linear() { return linear_; }
  /// Only if the network has limits on its layout. It counts beside either model.
  [[nodiscard]] const LayoutPenalty& layout() const { return *layout_; }
  [[nodiscard]] LayoutPenalty& layout() { return *layout_; }

  /// The share of a link's capacity rate that each unit of load pays on top. A link's cost is flat between two steps,
  /// so without routing costs nothing else would keep paths short, or draw load off a unit that is nearly empty.
  [[nodiscard]] float smoothing() const { return smoothing_; }

  /// What the search does not yet pay of a catalogue's step, while the load is only just above the step below. The cost
  /// then rises on a ramp, which takes a share of the step's width. Small pieces can so drain a step one by one.
  [[nodiscard]] double unpaid_on_ramp(const Stair& stair, Load load) const {
    if (stair.below.capacity == 0) return 0;
    const auto above = static_cast<double>(load - stair.below.capacity);
    const double width = ramp_ * static_cast<double>(stair.installed.capacity - stair.below.capacity) - ramp_margin_;
    return above < width ? (stair.installed.cost - stair.below.cost) * (1 - above / width) : 0;
  }

  /// What the model in force adds to the objective when a link's load goes from one value to another.
  [[nodiscard]] double change(LinkId link, Load max_load, Load from, Load to) const {
    if (!augmented_) return linear_.increase(link, max_load, from, to);
    // A closed link has no room to be rewarded for, so it counts as full.
    return augmented_->increase(link, max_load, from > 0 ? from : max_load, to > 0 ? to : max_load);
  }

 private:
  void make_augmented(const Routing& routing, const Guide& guide);
  void make_linear(const Network& network);

  const PenaltyParameters& parameters_;
  double base_weight_;
  LinearPenalty linear_;
  std::optional<AugmentedLagrangian> augmented_;
  std::optional<LayoutPenalty> layout_;
  float smoothing_ = 0;
  double ramp_ = 0;
  double ramp_margin_ = 0;
};

}  // namespace ndcl

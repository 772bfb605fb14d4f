#pragma once

#include "bound/links/size_hull.hpp"
#include "bound/links/sizing.hpp"
#include "bound/parameters.hpp"
#include "bound/relaxation/dual_state.hpp"

namespace ndcl {

/// The subproblem of a link that chooses among installations: one with a catalogue, or a plain one with a knapsack over
/// many units. zeta is the share to which it is open. One object serves link after link.
class SizingSubproblem {
 public:
  void read(DualState& state, LinkId link, const StepParameters& parameters);
  /// Makes the hull of all installations.
  void wrap() { hull_.wrap(); }
  /// With knapsacks, it is made from the averaged installation instead, and from those that hold this load. Returns the
  /// share of the averaged packing that the domain leaves.
  double wrap_average(double load);

  [[nodiscard]] Interval range() const { return range_; }
  [[nodiscard]] double pace() const { return pace_; }
  [[nodiscard]] HullPoint balance(const CapacityPrice& price, double zeta) const { return hull_.balance(price, zeta); }
  [[nodiscard]] double least_value(double rate) const { return hull_.least_value(rate); }
  [[nodiscard]] Load most_room() const { return most_room_; }
  [[nodiscard]] static Load weight_of(Load demand) { return demand; }
  Packed pack(Knapsacks& knapsacks, double rate, std::span<double> copies);
  void approach(double share);
  void average_design(double zeta, const HullPoint& point, double weight);

 private:
  Sizing::Offer offer_;
  SizeHull hull_;
  Sizing sizing_;
  Interval range_;
  double pace_ = 1;
  Load most_room_ = 0;
  // The link's part of DualState::design and of DualState::packed_units: by size, and for the activation.
  std::span<double> design_;
  std::span<double> average_;
  double* activated_ = nullptr;
  double* average_activated_ = nullptr;
  std::array<double, 2> unused_{};  ///< Those two stand here if the link has no activation.
};

}  // namespace ndcl

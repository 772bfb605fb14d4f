#pragma once

#include "bound/links/subproblem.hpp"
#include "bound/relaxation/dual_state.hpp"
#include "model/numbers/decimal.hpp"
#include "ndcl/certificate.hpp"

namespace ndcl {

/// The checker packs a large capacity in cells of this load, so an exact packing would claim more than it proves.
inline Load knapsack_cell(Load capacity) {
  return capacity <= knapsack_cells ? 1 : ceil_divide(capacity, knapsack_cells);
}

/// The subproblem of a plain link whose units count one by one: the installation is a single unit, and zeta is their
/// number. Each unit collects all the income.
class UnitSubproblem {
 public:
  UnitSubproblem(DualState& state, LinkId link)
      : design_(state.design[link]),
        range_(Interval::of(state.domain.units(link))),
        capacity_(state.network.links[link].capacity),
        cost_(state.net_cost(link)),
        cell_(knapsack_cell(capacity_)) {}

  [[nodiscard]] Interval range() const { return range_; }
  [[nodiscard]] static double pace() { return 1; }
  [[nodiscard]] HullPoint balance(const CapacityPrice& /*price*/, double /*zeta*/) const {
    return {static_cast<double>(capacity_), cost_};
  }
  [[nodiscard]] double least_value(double rate) const { return cost_ - rate * static_cast<double>(capacity_); }
  [[nodiscard]] Load most_room() const { return weight_of(capacity_); }
  [[nodiscard]] Load weight_of(Load demand) const { return cell_ == 1 ? demand : demand / cell_; }

  Packed pack(Knapsacks& knapsacks, double rate, std::span<double> copies) const {
    knapsacks[0].sort_items();
    const double profit = knapsacks[0].pack(most_room());
    knapsacks[0].unpack(copies);
    return {least_value(rate) - profit};
  }
  static void approach(double /*share*/) {}
  void average_design(double zeta, const HullPoint& /*point*/, double weight) { design_ += weight * (zeta - design_); }

 private:
  double& design_;
  Interval range_;
  Load capacity_;
  double cost_;
  Load cell_;
};

}  // namespace ndcl

#pragma once

#include <functional>
#include <vector>

#include "rules/vehicles/design/ruled_units.hpp"

namespace ndcl {

/// Sets the empty units that bring the fleets' vehicles back. Its changes go
/// into the units' journal.
class Returns {
 public:
  /// The layout's penalty for having a unit on a link that has no loaded one.
  /// It is empty without a layout.
  using LayoutCharge = std::function<double(LinkId)>;

  Returns(RuledUnits& units, LayoutCharge charge);

  /// Mends the imbalances that the journal's changes have left, each by a
  /// shortest path in the residual network. It gives up where the empty runs
  /// and the fines would rise by more than `most`.
  void mend(double most);
  /// Replaces all empty runs by a minimum-cost flow, in which a vehicle that
  /// does not return costs the fine. With parameters, it also gives the stops
  /// their prices.
  void complete(const FleetParameters* parameters);

 private:
  struct Label {
    double distance = 0;
    std::int64_t search = 0;
    int leg = -1;
    bool is_settled = false;
  };

  /// What a link without any unit costs besides its first one.
  [[nodiscard]] double opening_cost(LinkId link) const {
    return units_.activation_cost(link) + (charge_ ? charge_(link) : 0);
  }
  /// The nearest stop that lacks a vehicle, by reduced costs and within the
  /// limit; or -1.
  int nearest_deficit(int source, double limit);
  void send(int source, int target);
  void place(VariableId size, std::int64_t count);
  void complete(const StatedFleets::Fleet& fleet, const FleetParameters* parameters);

  RuledUnits& units_;
  const Network& network_;
  const Vehicles& vehicles_;
  LayoutCharge charge_;
  std::vector<Label> labels_;
  std::vector<std::pair<double, int>> heap_;
  std::vector<int> sources_;
  std::int64_t search_ = 0;
};

}  // namespace ndcl

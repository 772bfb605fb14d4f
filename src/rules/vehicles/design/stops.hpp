#pragma once

#include <vector>

#include "design/routing/member_set.hpp"
#include "rules/vehicles/design/fleet_parameters.hpp"
#include "rules/vehicles/graph/vehicles.hpp"

namespace ndcl {

/// The stops of the fleets under a routing: the vehicles to spare at each, and what one more would cost.
class Stops {
 public:
  explicit Stops(const Network& network);

  /// The loaded vehicles that arrive, less those that leave.
  [[nodiscard]] const std::vector<std::int64_t>& surpluses() const { return surpluses_; }
  /// The same with the empty ones. A stop at which that is not 0 is a fault.
  [[nodiscard]] std::int64_t imbalance(int stop) const { return imbalances_[stop]; }
  [[nodiscard]] const std::vector<int>& unbalanced() const { return unbalanced_.items(); }
  /// For each vehicle of an imbalance.
  [[nodiscard]] double fine() const { return fine_; }
  [[nodiscard]] double exactness() const { return exactness_; }
  /// The dual of the last exact empty runs.
  [[nodiscard]] double dual(int stop) const { return prices_[stop].dual; }

  /// What the return of one more loaded vehicle on a leg is expected to cost, and what that of the last one does.
  [[nodiscard]] double next_return(const Vehicles::Unit& leg) const { return slope(leg.head, 0) - slope(leg.tail, -1); }
  [[nodiscard]] double last_return(const Vehicles::Unit& leg) const { return slope(leg.head, -1) - slope(leg.tail, 0); }
  /// The same whatever the surpluses are, which is the least of both.
  [[nodiscard]] double plain_return(const Vehicles::Unit& leg) const {
    return prices_[leg.head].blend - prices_[leg.tail].blend;
  }

  /// Sums over the changes since they were last cleared.
  struct Changes {
    double expected = 0;  ///< Of the empty runs, by the slopes.
    double mean = 0;      ///< The same by the mean prices.
    double dual = 0;      ///< Of the imbalances, by the duals.
    double fines = 0;
  };
  [[nodiscard]] const Changes& changes() const { return changes_; }
  void clear_changes() { changes_ = {}; }
  /// So many more vehicles run on a leg.
  void add(const Vehicles::Unit& leg, std::int64_t loaded, std::int64_t empty);

  /// What a stop's price could be without making any leg pay: its dual lies between the two.
  struct Range {
    double least = 0;
    double most = 0;
  };
  void set_price(int stop, double dual, Range range, const FleetParameters& parameters);
  /// It comes before the prices are set.
  void steer(double exactness, const FleetParameters& parameters);

 private:
  struct Price {
    double dual = 0;
    double mean = 0;

    double blend = 0;  ///< Of those two, by the exactness.
    double below = 0;  ///< The expected slopes, below a surplus of 0 and above it.
    double above = 0;
  };

  /// From the stop's surplus plus the offset, to one more.
  [[nodiscard]] double slope(int stop, int offset) const {
    return surpluses_[stop] + offset < 0 ? prices_[stop].below : prices_[stop].above;
  }
  void add_at(int stop, std::int64_t loaded, std::int64_t all);

  std::vector<std::int64_t> surpluses_;
  std::vector<std::int64_t> imbalances_;
  MemberSet<int> unbalanced_;
  std::vector<Price> prices_;
  Changes changes_;

  double most_fine_ = 1;
  double fine_ = 1;
  double exactness_ = 1;
  int rounds_ = 0;  ///< Of steering.
};

}  // namespace ndcl

#pragma once

#include <array>
#include <span>
#include <vector>

#include "bound/links/sizing.hpp"

namespace ndcl {

/// The lower convex hull of the costs of a link's open installations, over their capacities.
/// Reusable without allocation.
class SizeHull {
 public:
  /// Returns false if the offer does not allow the link to be open.
  bool list(const Sizing::Offer& offer);
  /// The least of  cost - price * capacity.  It holds for all installations, also after start_from().
  [[nodiscard]] double least_value(double price) const;

  /// Makes the hull of all installations.
  void wrap();
  /// Makes it from an average of installations instead, and from those that have room for this load.
  void start_from(double capacity, double cost, double load);

  /// Where the hull's slope meets the price, if the link is open to this share.
  [[nodiscard]] HullPoint balance(const CapacityPrice& price, double open) const;
  /// Adds the point's units, times `weight`, to those by size. Returns the share of it that has any unit. `average`
  /// holds the same for the average of start_from().
  double add_units(const HullPoint& point, double weight, std::span<double> units, std::span<const double> average,
                   double average_built) const;

 private:
  /// The least units, all units of the first `full` sizes of the order, and these more of one size.
  struct Corner {
    double capacity = 0;
    double cost = 0;
    int full = 0;
    int size = -1;
    double units = 0;
    enum class Kind { built, existing, average } kind = Kind::built;
  };

  void list_mixes(const Corner& base);
  void wrap_rest();

  const Sizing::Offer* offer_ = nullptr;
  std::vector<int> order_;  ///< The sizes with units to choose, by rising cost per capacity.
  std::vector<Corner> listed_;
  std::vector<Corner> corners_;
};

}  // namespace ndcl

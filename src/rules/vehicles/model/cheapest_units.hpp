#pragma once

#include <optional>
#include <span>
#include <vector>

#include "rules/vehicles/model/cargo.hpp"

namespace ndcl {

/// The cheapest units that carry a load in both measures, by branch and bound. Reusable without allocation.
class CheapestUnits {
 public:
  /// One size. No price is negative.
  struct Offer {
    Cargo capacity{};
    std::int64_t most = 0;
    double price = 0;
    std::int64_t present = 0;  ///< The first so many units cost this instead, which is no more.
    double present_price = 0;

    [[nodiscard]] double cost(std::int64_t units) const {
      return static_cast<double>(std::min(units, present)) * present_price +
             static_cast<double>(std::max<std::int64_t>(0, units - present)) * price;
    }
  };
  /// Enough branches for any real catalogue, and few enough to take a millisecond.
  static constexpr int thorough = 100'000;

  /// Returns the cost; none if no units carry the load. After `effort` branches, it keeps the best that it has found.
  std::optional<double> solve(Cargo load, bool one_size, int effort = thorough);

  std::vector<Offer> offers;
  std::vector<std::int64_t> units;  ///< By offer: the result.

 private:
  /// A size in the order of the search.
  struct Level {
    int offer = 0;
    double rank = 0;
    double first_rate = 0;  ///< The least price for a unit of load, among this size and the later ones.
    double second_rate = 0;
    std::int64_t units = 0;
  };

  void order_sizes(Cargo load);
  void branch(std::size_t depth, Cargo left, double cost);

  std::vector<Level> levels_;
  double best_ = 0;
  int effort_ = 0;
};

}  // namespace ndcl

#pragma once

#include <cstdint>
#include <span>
#include <vector>

namespace ndcl {

/// The cheapest way to bring a fleet's vehicles back, as a minimum-cost flow.
struct EmptyRuns {
  /// Where empty vehicles may run.
  struct Leg {
    int tail = 0;
    int head = 0;
    double cost = 0;
    std::int64_t most = 0;
  };

  /// `surplus` has the loaded vehicles that arrive at each stop, less those that leave. A vehicle that is left over or
  /// missing costs `fine`, which is positive.
  EmptyRuns(std::span<const std::int64_t> surplus, std::span<const Leg> legs, double fine);

  std::vector<std::int64_t> vehicles;  ///< By leg.
  std::vector<double> prices;  ///< By stop: the dual, which is what one more vehicle to spare there would cost. It is
                               ///< within the fine of 0.
};

}  // namespace ndcl

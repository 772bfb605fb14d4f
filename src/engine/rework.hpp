#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "ndcl/instance.hpp"
#include "ndcl/solution.hpp"
#include "runtime/deadline.hpp"

namespace ndcl {

struct Parameters;

/// A search that stays near a given design. It has no bound, so what guides it comes from an earlier relaxation.
struct Rework {
  static constexpr double unknown_units = 0.5;

  Design start{};  ///< Its routes need not be feasible, or complete.
  // By arc.
  std::vector<double> fractional_units{};
  std::vector<double> shadow_prices{};  ///< For a unit of demand.
  double moves = 0;                     ///< With none, the start is only repaired.
  std::uint64_t seed = 1;
};

/// Feasible routes, which the caller must check; or none. It takes one thread, and the loads must not be rounded.
std::optional<Design> run_rework(const Instance& instance, const Rework& task, const Parameters& parameters,
                                 const Deadline& deadline);

}  // namespace ndcl

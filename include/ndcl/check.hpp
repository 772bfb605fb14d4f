#pragma once

#include <optional>
#include <string>
#include <vector>

#include "ndcl/instance.hpp"
#include "ndcl/solution.hpp"

namespace ndcl {

struct CheckReport {
  std::vector<std::string> violations{};
  double fixed_cost = 0;
  double routing_cost = 0;
  std::optional<double> total_cost{};  ///< The exact sum, rounded once.
  /// The claim of a certificate that holds, less any round-off that it carries above what is proved.
  std::optional<double> certified_bound{};
  double hub_cost = 0;  ///< With the handling.
  double unserved_cost = 0;

  [[nodiscard]] bool valid() const { return violations.empty(); }
  [[nodiscard]] double cost() const {
    return total_cost.value_or(fixed_cost + routing_cost + hub_cost + unserved_cost);
  }
};

/// Checks a design from scratch, with exact loads and times, and names every violation.
CheckReport check(const Instance& instance, const Design& design);

/// A design as a solution: feasible, with its costs and without a bound. Throws InputError if it is not valid.
Solution solution_of(const Instance& instance, Design design);

/// Also checks the stated cost, bound and status against the design, and against the certificate if there is one.
CheckReport check(const Instance& instance, const Solution& solution);

}  // namespace ndcl

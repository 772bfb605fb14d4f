#pragma once

#include <vector>

#include "bound/dual_state.hpp"
#include "bound/knapsack.hpp"
#include "bound/support.hpp"

namespace ndcl {

struct StepRule {
  double size = 0;    ///< t
  double weight = 0;  ///< Of the newest paths in the running averages.
  bool strong = true;
  bool knapsack = false;
};

/// The projected subgradient step on one arc's multipliers. One object serves one thread.
class ArcStep {
 public:
  /// Fills in the arc's part of the trial point, and returns its term m min(0, f - alpha - sum w) of the bound.
  double run(const Network& network, const Support& support, int arc, const StepRule& rule, DualState& state);

 private:
  /// The multipliers as functions of zeta: max(0, height - zeta * slope).
  struct Line {
    double height = 0;
    double slope = 0;
  };
  struct Slots;

  [[nodiscard]] double find_zeta(const Slots& slots, Line capacity, double budget, UnitRange range, double guess) const;
  double pack(const Network& network, const Support& support, int arc, const Slots& slots, double reach, double weight);

  std::vector<double> heights_;
  std::vector<double> slopes_;
  std::vector<double> floors_;
  std::vector<double> packing_;
  Knapsack knapsack_;
};

}  // namespace ndcl

#pragma once

#include <algorithm>
#include <cmath>

#include "design/penalties/linear_penalty.hpp"
#include "design/routing/routing.hpp"

namespace ndcl {

/// max(0, multiplier + q (load - capacity))^2 / 2q on each link, where q is the weight of the quadratic term.
///
/// Room on a full link then has a value. A move is judged about as it would be after the other pieces had made way,
/// which is what opening or closing a link with many users needs.
class AugmentedLagrangian {
 public:
  explicit AugmentedLagrangian(const Network& network) : multipliers_(network.links.size()) {}

  [[nodiscard]] double multiplier(LinkId link) const { return multipliers_[link]; }
  void set_multiplier(LinkId link, double value) {
    multipliers_[link] = static_cast<float>(std::clamp(value, 0.0, largest_penalty_weight));
  }
  [[nodiscard]] double quadratic_weight() const { return quadratic_weight_; }
  /// It must be positive.
  void set_quadratic_weight(double weight) {
    quadratic_weight_ = weight;
    scale_ = 1 / (8 * weight);
  }

  /// What it adds when the link's load goes from one value to another.
  [[nodiscard]] double increase(LinkId link, Load max_load, Load from, Load to) const {
    // Twice the positive part, without a branch: about half of the links are nearly full, so it would be a coin toss.
    const auto doubled_slope = [&](Load load) {
      const double slope = multipliers_[link] + quadratic_weight_ * static_cast<double>(load - max_load);
      return slope + std::abs(slope);
    };
    const double before = doubled_slope(from);
    const double after = doubled_slope(to);
    return (after - before) * (after + before) * scale_;
  }

  /// multiplier += pace * q * (load - capacity), on the open links.
  void adapt(const Routing& routing, double pace) {
    for (const LinkId link : routing.open_links()) {
      const LinkUsage& usage = routing.usage(link);
      const auto excess = static_cast<double>(routing.pressure(link) - usage.link.max_load());
      set_multiplier(link, multiplier(link) + pace * quadratic_weight_ * excess);
    }
  }

 private:
  ByLink<float> multipliers_;
  double quadratic_weight_ = 0;
  double scale_ = 0;  ///< 1 / 2q, for doubled slopes.
};

}  // namespace ndcl

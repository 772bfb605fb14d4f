#pragma once

#include <algorithm>
#include <cmath>

#include "design/routing/routing.hpp"

namespace ndcl {

/// No weight or multiplier grows beyond this, so that its product with a load stays within a float.
inline constexpr double largest_penalty_weight = 1e18;

/// weight * (overload + surcharge) on an overloaded link, and nothing on any other, so that many states are feasible.
/// Each link has a weight of its own.
class LinearPenalty {
 public:
  LinearPenalty(const Network& network, double weight) : weights_(network.links.size(), static_cast<float>(weight)) {}

  /// As a share of the mean demand. With equal demands there is none, since any overload is then a whole copy.
  void set_surcharge(const Network& network, double share) {
    surcharge_ = network.equal_demands ? 0 : static_cast<Load>(share * network.mean_demand);
  }

  [[nodiscard]] double weight(LinkId link) const { return weights_[link]; }
  void set_weight(LinkId link, double weight) {
    weights_[link] = static_cast<float>(std::min(weight, largest_penalty_weight));
  }

  /// What it adds when the link's load goes from one value to another.
  [[nodiscard]] double increase(LinkId link, Load max_load, Load from, Load to) const {
    if (std::max(from, to) <= max_load) return 0;
    const auto excess = [&](Load load) { return load > max_load ? load - max_load + surcharge_ : 0; };
    return weights_[link] * static_cast<double>(excess(to) - excess(from));
  }

  /// Each open link's weight moves towards where the link is overloaded for the tolerated share of the time.
  void adapt(const Routing& routing, double tolerance, double pace, double least_weight) {
    const double rise = std::exp(pace * (1 - tolerance));
    const double fall = std::exp(-pace * tolerance);
    for (const LinkId link : tolerance > 0 ? routing.open_links() : routing.overloaded_links())
      set_weight(link, std::max(least_weight, weight(link) * (routing.is_overloaded(link) ? rise : fall)));
  }

 private:
  ByLink<float> weights_;
  Load surcharge_ = 0;
};

}  // namespace ndcl

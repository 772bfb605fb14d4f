#pragma once

#include <vector>

#include "rules/layout/design/built_links.hpp"

namespace ndcl {

/// What a broken limit costs the search: its weight for each link too many. Two links that cross pay the sum of their
/// own weights. All weights are floats, whose sums in doubles are exact, so that replicas agree in any order.
class LayoutPenalty {
 public:
  /// Each weight starts at what it costs to open a cheap link and to send a piece over it.
  explicit LayoutPenalty(const Network& network);

  /// What building a link would add. `before` is a link that the same path builds just before it, or none.
  [[nodiscard]] double of_building(const BuiltLinks& built, LinkId link, LinkId before = {}) const {
    double sum = of_crossings(built, link);
    for (const int limit : built.limits().limits_of(link)) {
      const bool takes_last =
          built.room(limit) == 1 && before.exists() && std::ranges::count(built.limits().limits_of(before), limit) > 0;
      if (built.room(limit) <= 0 || takes_last) sum += limit_weights_[limit];
    }
    return sum;
  }
  /// Builds the link or takes it away, and returns what that adds.
  double set(BuiltLinks& built, LinkId link, bool is_built) const;

  void scale(double factor);
  /// Each weight moves towards where its limit is broken for the tolerated share of the time.
  void adapt(const BuiltLinks& built, double tolerance, double pace);
  /// Multiplies the weights of the broken limits that count the link.
  void raise(const BuiltLinks& built, LinkId link, double factor);

 private:
  [[nodiscard]] double of_crossings(const BuiltLinks& built, LinkId link) const {
    double sum = 0;
    built.for_each_crossing(link, [&](LinkId other) { sum += double{line_weights_[link]} + line_weights_[other]; });
    return sum;
  }
  void multiply(float& weight, double factor) const;

  double base_weight_;
  std::vector<float> limit_weights_;
  ByLink<float> line_weights_;
};

}  // namespace ndcl

#pragma once

#include <optional>
#include <vector>

#include "bound/relaxation.hpp"
#include "design/guide.hpp"
#include "design/routing.hpp"
#include "runtime/allowance.hpp"

namespace ndcl {

/// A copy of the relaxation whose fixed costs are tilted: first towards whole units, and then towards a chain's design.
/// Nothing is fixed, so a dive cannot become infeasible.
class Dive {
 public:
  Dive(const Network& network, const Relaxation& root, const DistanceBounds& bounds);

  /// Pushes the design towards whole units, with the fixed costs times `factors`. The allowance counts rounds.
  /// Returns the share of it that one round took.
  double descend(const std::vector<double>& factors, const Allowance& allowance);
  /// Climbs again with the routing's open arcs cheaper and the others dearer. What the relaxation wants in spite of
  /// that is worth a move. It takes about as long as `rounds_to_follow` rounds.
  void follow(const Routing& routing, const Deadline& deadline);
  static constexpr double rounds_to_follow = 4;

  [[nodiscard]] const std::vector<double>& design() const { return tilted_.design(); }
  /// Valid until the next call.
  const Guide& guide();

 private:
  const Network& network_;
  const Relaxation& root_;
  const DistanceBounds& bounds_;
  Relaxation tilted_;
  std::optional<Guide> guide_;
};

}  // namespace ndcl

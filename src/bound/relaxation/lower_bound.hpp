#pragma once

#include <algorithm>
#include <cmath>
#include <compare>

#include "runtime/invariants.hpp"

namespace ndcl {

/// A number that no design of some relaxation is cheaper than, with round-off allowed for.
/// Only Relaxation can make one, from a completed exact pass on the true costs. It is always finite, so bounds can be
/// ordered. That there is no design shows as a bound above the instance's cost ceiling.
class LowerBound {
 public:
  [[nodiscard]] double value() const { return value_; }
  /// A lower bound stays one when it is lowered.
  [[nodiscard]] LowerBound at_most(double ceiling) const { return LowerBound(std::min(value_, ceiling)); }

  friend std::partial_ordering operator<=>(LowerBound, LowerBound) = default;

 private:
  friend class Relaxation;
  explicit LowerBound(double value) : value_(value) { ensure(std::isfinite(value), "a bound is a finite number"); }

  double value_;
};

}  // namespace ndcl

#pragma once

#include <cmath>
#include <memory>
#include <mutex>
#include <vector>

#include "cuts/cut.hpp"
#include "design/routing/plan.hpp"
#include "engine/incumbent.hpp"

namespace ndcl {

/// The incumbent's design as the engine needs it: as paths in the network. Any thread may call it.
class BestPlan {
 public:
  BestPlan(const Network& network, Incumbent& incumbent) : network_(network), incumbent_(incumbent) {}

  /// Offers the plan's design to the incumbent, and keeps the plan if that does.
  void offer(const Plan& plan);
  /// Throws InternalError if the best design violates one of these cuts. No valid cut allows that.
  void audit(const std::vector<std::shared_ptr<const Cut>>& cuts) const;

  [[nodiscard]] Plan plan() const;
  /// Infinite while there is none.
  [[nodiscard]] double cost() const;
  [[nodiscard]] bool is_done() const { return incumbent_.done().has_value(); }
  [[nodiscard]] bool exists() const { return std::isfinite(cost()); }

 private:
  const Network& network_;
  Incumbent& incumbent_;
  mutable std::mutex mutex_;
  Plan plan_;
};

}  // namespace ndcl

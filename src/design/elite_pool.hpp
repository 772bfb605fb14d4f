#pragma once

#include <cstddef>
#include <utility>
#include <vector>

#include "design/routing/plan.hpp"
#include "runtime/random.hpp"

namespace ndcl {

/// The open links of the cheapest designs that the chains have found, no two alike.
class ElitePool {
 public:
  ElitePool(const Network& network, std::size_t capacity) : network_(network), capacity_(capacity) {}

  void add(const Plan& plan);
  [[nodiscard]] std::size_t size() const { return members_.size(); }
  /// For a child of two members, of which the first has won a binary tournament: by link, minus `strength` if both use
  /// it, and plus that if neither does. There must be two members.
  [[nodiscard]] ByLink<double> draw_heritage(double strength, Random& random) const;

 private:
  struct Member {
    double cost = 0;
    ByLink<bool> is_open;
  };

  const Network& network_;
  std::size_t capacity_;
  std::vector<Member> members_;  ///< Cheapest first.
};

}  // namespace ndcl

#pragma once

#include <cstddef>
#include <utility>
#include <vector>

#include "design/routing/plan.hpp"
#include "runtime/random.hpp"

namespace ndcl {

/// The cheapest plans that the chains have found, no two on the same links.
class ElitePool {
 public:
  struct Member {
    Plan plan;
    ByLink<bool> is_open;
  };

  ElitePool(const Network& network, std::size_t capacity) : network_(network), capacity_(capacity) {}

  void add(Plan plan);
  [[nodiscard]] std::size_t size() const { return members_.size(); }
  /// Two different members, of which the first has won a binary tournament. There must be two.
  [[nodiscard]] std::pair<const Member&, const Member&> choose_parents(Random& random) const;

 private:
  const Network& network_;
  std::size_t capacity_;
  std::vector<Member> members_;  ///< Cheapest first.
};

}  // namespace ndcl

#include "ndcl/solution.hpp"

namespace ndcl {

std::optional<double> Solution::gap() const {
  if (!cost || !lower_bound) return std::nullopt;
  return *cost > *lower_bound ? (*cost - *lower_bound) / *cost : 0.0;
}

}  // namespace ndcl

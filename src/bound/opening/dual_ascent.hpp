#pragma once

#include <cstdint>

#include "bound/relaxation/dual_start.hpp"
#include "bound/relaxation/subgradient.hpp"
#include "runtime/deadline.hpp"

namespace ndcl {

struct AscentRule {
  double kept = 1;       ///< The share of each w that stays. The rest is free to be raised elsewhere.
  int seed = 0;          ///< For the order of the commodities.
  double most_work = 0;  ///< The sets stop growing after this much.
};

/// Dual ascent on the fixed costs that the centre's w and cuts leave. It proves nothing: an exact pass must follow.
/// The relaxation must have had an exact pass, and must have neither knapsacks nor cuts with flow terms. The result
/// has every alpha, and every w that is not zero.
DualStart ascend(const Subgradient& relaxation, const Digraphs& graphs, const AscentRule& rule,
                 const Deadline& deadline);

}  // namespace ndcl

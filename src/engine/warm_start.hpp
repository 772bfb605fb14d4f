#pragma once

#include <cstdint>
#include <optional>

#include "bound/relaxation/dual_start.hpp"
#include "ndcl/solve.hpp"

namespace ndcl {

/// What a run leaves, besides its design, for a run on a like instance.
struct WarmStart {
  DualStart dual{};
  /// The gap at the end, and the moves that it took. While a later run's gap is near that and it has no more moves,
  /// reworking its start pays better than building anew.
  double gap = 0;
  std::int64_t moves = 0;
  /// What a checked certificate proves for this very instance, if one was given; infinite if it has no design.
  std::optional<double> certified{};
};

}  // namespace ndcl

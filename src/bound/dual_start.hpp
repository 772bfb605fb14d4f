#pragma once

#include <cstdint>
#include <vector>

#include "ndcl/certificate.hpp"

namespace ndcl {

/// Where an earlier ascent stood, perhaps on another instance. It is only a hint: what does not fit is left out, each
/// cut is derived anew, and a bound still takes an exact pass.
struct DualStart {
  struct Average {
    int arc = 0;
    int commodity = 0;
    double flow = 0;
    double packed = -1;  ///< Negative if there were no knapsacks.
  };

  Certificate prices{};
  /// By cut, where known. If a cut comes out with another right side, its price means nothing.
  std::vector<double> right_sides{};
  std::vector<double> design{};
  std::vector<Average> averages{};
  std::int64_t iterations = 0;
};

}  // namespace ndcl

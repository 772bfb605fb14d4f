#pragma once

#include <cstdint>
#include <vector>

#include "model/index.hpp"
#include "ndcl/certificate.hpp"

namespace ndcl {

struct DualState;
struct Network;

/// Where an earlier run's relaxation stood, perhaps on another instance, in the plain numbers of its file. It is only a
/// hint: what does not fit is left out, each cut is derived anew, and a bound still takes an exact pass.
struct DualStart {
  struct Average {
    int arc = 0;
    int commodity = 0;
    double flow = 0;
    double packed = -1;  ///< Negative if there were no knapsacks.
  };

  /// The pairs that have a price or an average, and that fit this network.
  [[nodiscard]] ByCommodity<std::vector<ArcId>> pairs_in(const Network& network) const;
  /// Sets alpha, w, the averaged flows and the averaged design. Those pairs must have slots.
  void load_centre(DualState& state) const;
  void load_packings(DualState& state) const;

  Certificate prices{};
  /// By cut, where known. If a cut comes out with another right branch, its price means nothing.
  std::vector<double> right_sides{};
  std::vector<double> design{};  ///< By design variable.
  std::vector<Average> averages{};
  std::int64_t iterations = 0;
};

/// For an instance that keeps the rows of another. The numbers of backward arcs, of sizes and of all that the rewriting
/// adds depend on all rows.
DualStart renumbered(DualStart start, const Instance& from, const Instance& to);

/// Sets mu, by place in the pool.
void load_cut_prices(const std::vector<double>& prices, DualState& state);

}  // namespace ndcl

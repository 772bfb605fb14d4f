#pragma once

#include <algorithm>
#include <cmath>
#include <map>
#include <span>

#include "design/heuristic.hpp"
#include "runtime/random.hpp"

namespace ndcl {

/// Which heuristics give the cheaper designs on this instance. Only the turns of one heat are compared, since they have
/// like budgets.
class Ranking {
 public:
  void begin_heat() {
    for (auto& [heuristic, record] : records_) record = {.lag = record.lag};
  }

  /// The cost is infinite if the turn has found no design.
  void note(const Heuristic* heuristic, double cost) {
    Record& own = records_[heuristic];
    own.inverse_costs += cost > 0 ? 1 / cost : 0;
    ++own.turns;
    double best = 0;
    int runners = 0;
    for (const auto& [other, record] : records_) {
      best = std::max(best, record.mean());
      runners += record.turns > 0 ? 1 : 0;
    }
    if (runners < 2 || best == 0) return;
    for (auto& [other, record] : records_) {
      if (record.turns > 0) record.lag = 1 - record.mean() / best;
    }
  }

  [[nodiscard]] bool has_tried(const Heuristic* heuristic) const { return records_.contains(heuristic); }
  /// The share by which its designs were dearer than the best heuristic's, when it last had a rival.
  [[nodiscard]] double lag(const Heuristic* heuristic) const {
    return has_tried(heuristic) ? records_.at(heuristic).lag : 0;
  }

  /// The first of those that lag least.
  [[nodiscard]] const Heuristic* leader(std::span<const Heuristic* const> among) const {
    return *std::ranges::min_element(among, {}, [&](const Heuristic* one) { return lag(one); });
  }

  /// One that lags by `telling_lag` is drawn e times less often than the leader, but with `least_odds` at least.
  const Heuristic* draw(std::span<const Heuristic* const> among, double telling_lag, double least_odds,
                        Random& random) const {
    const Heuristic* drawn = nullptr;
    double total = 0;
    for (const Heuristic* one : among) {
      const double odds = std::max(least_odds, std::exp(-lag(one) / telling_lag));
      total += odds;
      if (random.chance(odds / total)) drawn = one;
    }
    return drawn;
  }

 private:
  struct Record {
    [[nodiscard]] double mean() const { return turns > 0 ? inverse_costs / turns : 0; }

    double inverse_costs = 0;
    int turns = 0;
    double lag = 0;
  };

  std::map<const Heuristic*, Record> records_;
};

}  // namespace ndcl

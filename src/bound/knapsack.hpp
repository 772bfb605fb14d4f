#pragma once

#include <cstdint>
#include <vector>

#include "ndcl/instance.hpp"

namespace ndcl {

/// The single-arc set: which copies to pack into one arc for the most profit. Reusable without allocation.
class Knapsack {
 public:
  void reset(Load capacity);
  void add(int label, double profit, Load weight, int count);

  /// An upper bound on the best profit, equal to it unless the search is cut short.
  double solve();

  /// Calls take(label, copies) for the parts of the best packing found.
  template <class Take>
  void unpack(const Take& take) const {
    for (const int item : best_) take(items_[item].label, items_[item].copies);
  }

 private:
  struct Item {
    double density = 0;
    double profit = 0;
    int weight = 0;
    int label = 0;
    int copies = 0;
  };

  [[nodiscard]] double relaxed_profit(int from, int room) const;

  std::vector<Item> items_;
  std::vector<int> taken_;
  std::vector<int> best_;
  Load cell_ = 1;
  int capacity_ = 0;
};

}  // namespace ndcl

#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "ndcl/instance.hpp"

namespace ndcl {

/// A link's subproblem: which copies to pack into one unit for the most profit. Reusable without allocation.
class Knapsack {
 public:
  void reset(Load capacity);
  void add(int label, double profit, Load weight, int count);

  /// An upper bound on the best profit, equal to it unless the knapsack is both hard and large.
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
  /// The best profit, given that of `best_`. None if the table would be too large.
  std::optional<double> tabulate(double best);

  std::vector<Item> items_;
  std::vector<int> taken_;
  std::vector<int> best_;
  std::vector<int> settled_;
  std::vector<int> open_;
  std::vector<double> table_;
  Load cell_ = 1;
  int capacity_ = 0;
};

}  // namespace ndcl

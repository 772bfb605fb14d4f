#pragma once

#include <algorithm>
#include <cstdint>
#include <vector>

#include "ndcl/instance.hpp"

namespace ndcl {

/// The subproblem of a link with many units: the least of  cost * z - knapsack(capacity * z)  over the steps z of the
/// link's cost. Reusable without allocation.
class Loading {
 public:
  /// The units from `least` to `most`, each with this cost and capacity.
  struct Steps {
    double cost = 0;
    Load capacity = 0;
    std::int64_t least = 1;
    std::int64_t most = 1;
  };

  void reset(const Steps& steps);
  void add(int label, double profit, Load weight, int count);

  /// A lower bound on the least value, equal to it unless the knapsacks are hard.
  double solve();

  /// Instead of solve(), the items can be tried in any room up to that of all steps. This comes first, and returns
  /// their weight.
  Load sort_items();
  /// The best profit if copies may be split.
  [[nodiscard]] double relaxed_profit(Load room) const;
  /// An upper bound on the greater of `known` and the best profit. If it finds a better packing, units() is then 1.
  double pack_within(Load room, double known);
  [[nodiscard]] double packed_profit() const { return -best_.value; }

  /// Those of the best loading found.
  [[nodiscard]] std::int64_t units() const { return best_.units; }
  /// Calls take(label, copies) for the parts of the best loading found.
  template <class Take>
  void unpack(const Take& take) const {
    for (std::size_t item = 0; item < items_.size(); ++item) {
      if (taken_[item] != 0) take(items_[item].label, items_[item].copies);
    }
  }

 private:
  struct Item {
    double density = 0;
    double profit = 0;
    Load weight = 0;
    int label = 0;
    int copies = 0;
  };
  struct Packing {
    Load weight = 0;
    double profit = 0;
    std::uint64_t flips = 0;  ///< The items of the core in which it differs from the densest that fit.
  };
  /// One step, with the LP of its knapsack.
  struct Step {
    std::int64_t units = 0;
    int critical = 0;  ///< The first item that does not fit after all denser ones.
    double value = 0;  ///< Infinite if there is no such step.
  };

  [[nodiscard]] Step relax(std::int64_t units) const;
  [[nodiscard]] Step relax(std::int64_t units, Load room, double cost) const;
  /// A lower bound on the step's value, or on the best value so far if that is lower.
  double pack(const Step& step);
  void fill_greedily(const Step& step);
  void flip(const Item& item, int sign, std::uint64_t bit);

  Steps steps_;
  std::vector<Item> items_;
  std::vector<Packing> densest_;  ///< The first so many items.
  std::vector<Packing> packings_;
  std::vector<Packing> merged_;
  std::vector<int> core_;
  std::vector<std::uint8_t> taken_;
  Step best_;
};

}  // namespace ndcl

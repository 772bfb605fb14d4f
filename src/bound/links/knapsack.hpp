#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "ndcl/instance.hpp"

namespace ndcl {

/// Which copies to pack into a link's capacity for the most profit. The same items can be tried in one room after
/// another. Reusable without allocation.
class Knapsack {
 public:
  /// No room will be larger than this.
  void reset(Load most_room);
  /// The profit must be positive.
  void add(int label, double profit, Load weight, std::int64_t count);
  /// It comes after the last add(), and returns the weight of all items.
  Load sort_items();

  [[nodiscard]] double total_profit() const { return densest_.back().profit; }
  /// The best profit if copies may be split.
  [[nodiscard]] double relaxed_profit(Load room) const;
  /// An upper bound on the greater of `known` and the best profit, equal to it unless the knapsack is hard.
  double pack(Load room, double known = -1);

  /// That of the best packing that pack() has found, or `known` if it has found none better.
  [[nodiscard]] double packed_profit() const { return best_; }
  /// Adds that packing's copies, by label.
  void unpack(std::span<double> copies) const;

 private:
  struct Item {
    double density = 0;
    double profit = 0;
    Load weight = 0;
    int label = 0;
    std::int64_t copies = 0;
  };
  struct Packing {
    Load weight = 0;
    double profit = 0;
    std::uint64_t flips = 0;  ///< The items of the core in which it differs from the densest that fit.
  };

  /// The first item that does not fit after all denser ones.
  [[nodiscard]] int critical_item(Load room) const;
  void take_densest(int count);
  void fill_greedily(Load room, int critical);
  void flip(const Item& item, int sign, std::uint64_t bit);

  Load most_room_ = 0;
  std::vector<Item> items_;
  std::vector<Packing> densest_;  ///< The first so many items.
  std::vector<Packing> packings_;
  std::vector<Packing> merged_;
  std::vector<int> core_;
  std::vector<std::uint8_t> taken_;
  double best_ = 0;
};

}  // namespace ndcl

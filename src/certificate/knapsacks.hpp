#pragma once

#include <map>
#include <vector>

#include "certificate/problem.hpp"

namespace ndcl::proof {

/// The knapsacks of some priced copies, for any room.
class Knapsacks {
 public:
  /// No room is above `most_room`.
  Knapsacks(const Problem& problem, const std::map<ArcUse, Ticks>& prices, Load most_room);

  /// The load of all that pay anything.
  [[nodiscard]] Load load() const { return densest_.back().weight; }
  /// The load of the copies that pay more than this for so much room.
  [[nodiscard]] Load paying_load(const Ticks& cost, Load room) const;
  /// The best profit if copies may be split.
  [[nodiscard]] Ticks relaxed(Load room) const;
  /// An upper bound on the greater of `best` and the best profit. It is exact unless the knapsack is hard.
  [[nodiscard]] Ticks most(Load room, Ticks best) const;

 private:
  /// Some copies of a commodity, which are packed together or not at all.
  struct Batch {
    Ticks density;  ///< The price for each unit of load, rounded up.
    Load weight = 0;
  };
  struct Packed {
    Load weight = 0;
    Ticks profit;
  };

  [[nodiscard]] int size() const { return static_cast<int>(batches_.size()); }
  [[nodiscard]] Ticks density(int batch) const { return batch < size() ? batches_[batch].density : 0; }
  /// The first batch that does not fit after all denser ones.
  [[nodiscard]] int critical(Load room) const;
  [[nodiscard]] Ticks greedy(Load room) const;
  /// The packings with and without a change, by weight, less those that a lighter one is as good as.
  static std::vector<Packed> with_and_without(const std::vector<Packed>& packings, const Packed& change);

  std::vector<Batch> batches_;
  std::vector<Packed> densest_;  ///< The first so many batches.
};

}  // namespace ndcl::proof

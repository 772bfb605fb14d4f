#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <set>

#include "engine/rework.hpp"
#include "runtime/budget.hpp"
#include "what_if/local/region.hpp"

namespace ndcl {

/// Repairs the base's design near a scenario's changes, and then improves it in ever wider regions. Its steps count
/// their work, so a longer run repeats a shorter one and goes on from there.
class LocalSearch {
 public:
  /// The first two must outlive it.
  LocalSearch(const KeptDesign& kept, const Edit& edit, double change_cost, std::uint64_t seed);

  /// Seeks a feasible design. The first region is tried however late it is, and wider ones until the deadline.
  bool repair(const Deadline& deadline);
  /// After that. The budget counts moves. With `hands_over`, it stops when the regions come near the size of the whole
  /// network. Returns whether it has left the rest to a search of the whole.
  bool improve(const Budget& budget, bool hands_over, const std::function<void()>& on_gain);

  /// Without the open arcs. They cost no more than cost().
  [[nodiscard]] Design design() const { return draft_.whole(); }
  [[nodiscard]] double cost() const { return cost_.nearest(); }
  [[nodiscard]] std::int64_t moves() const { return moves_; }

 private:
  /// A feasible design of the region, with as many of its present routes as that allows at no extra cost.
  std::optional<Design> search(const Region& region, double moves, const Deadline& deadline);
  /// So many around the core. A rule ties the whole design together, so with one they are all nodes.
  [[nodiscard]] std::vector<int> nodes_of_region(std::size_t count) const;
  /// What the base pays within these nodes.
  [[nodiscard]] Exact base_cost(std::vector<int> nodes) const;

  DraftDesign draft_;
  double change_cost_;
  std::uint64_t seed_;
  std::set<int> core_;
  Exact cost_;
  std::int64_t moves_ = 0;
};

}  // namespace ndcl

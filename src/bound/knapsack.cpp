#include "bound/knapsack.hpp"

#include <algorithm>
#include <limits>

#include "model/decimal.hpp"
#include "ndcl/certificate.hpp"

namespace ndcl {
namespace {

constexpr int most_branches = 40;

}  // namespace

void Knapsack::reset(Load capacity) {
  items_.clear();
  cell_ = capacity <= knapsack_cells ? 1 : ceil_divide(capacity, knapsack_cells);
  capacity_ = static_cast<int>(capacity / cell_);
}

// Copies go in as batches of 1, 2, 4, ..., from which any number of them can be made.
void Knapsack::add(int label, double profit, Load weight, int count) {
  const Load cells = cell_ == 1 ? weight : weight / cell_;
  const double density = cells > 0 ? profit / static_cast<double>(cells) : std::numeric_limits<double>::infinity();
  for (int batch = 1; count > 0 && cells * batch <= capacity_; count -= batch, batch = std::min(2 * batch, count)) {
    items_.push_back({density, profit * batch, static_cast<int>(cells * batch), label, batch});
  }
}

double Knapsack::relaxed_profit(int from, int room) const {
  double profit = 0;
  for (auto item = items_.begin() + from; item != items_.end(); ++item) {
    if (item->weight > room) return profit + item->density * room;
    profit += item->profit;
    room -= item->weight;
  }
  return profit;
}

// Depth-first branch and bound, densest item first.
double Knapsack::solve() {
  std::sort(items_.begin(), items_.end(),
            [](const Item& one, const Item& other) { return one.density > other.density; });
  const int size = static_cast<int>(items_.size());
  taken_.clear();
  best_.clear();
  double best = 0;
  double profit = 0;
  int room = capacity_;
  int next = 0;
  for (int branches = 0; branches < most_branches; ++branches) {
    while (next < size && profit + relaxed_profit(next, room) > best) {
      for (; next < size && items_[next].weight <= room; ++next) {
        taken_.push_back(next);
        profit += items_[next].profit;
        room -= items_[next].weight;
      }
      while (next < size && items_[next].weight > room) ++next;
    }
    if (profit > best) {
      best = profit;
      best_ = taken_;
    }
    if (taken_.empty()) return best;
    next = taken_.back() + 1;
    taken_.pop_back();
    profit -= items_[next - 1].profit;
    room += items_[next - 1].weight;
  }
  // Cut short: what is left to search is the current branch, and leaving out each item taken so far.
  for (;;) {
    best = std::max(best, profit + relaxed_profit(next, room));
    if (taken_.empty()) return best;
    next = taken_.back() + 1;
    taken_.pop_back();
    profit -= items_[next - 1].profit;
    room += items_[next - 1].weight;
  }
}

}  // namespace ndcl

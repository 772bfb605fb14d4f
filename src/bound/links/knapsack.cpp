#include "bound/links/knapsack.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "model/numbers/decimal.hpp"
#include "model/numbers/tolerances.hpp"
#include "ndcl/certificate.hpp"

namespace ndcl {
namespace {

constexpr int most_branches = 4;             // Easy knapsacks end within these, and hard ones are faster by the table.
constexpr double most_table_cells = 500000;  // 4 MB. Beyond it, the LP bound is the better use of the time.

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

// At good prices the densities are nearly equal, which is the worst case for branching. So the items that the LP bound
// cannot settle go through a dynamic program. Its table holds only the rooms that can still matter.
std::optional<double> Knapsack::tabulate(double best) {
  const int size = static_cast<int>(items_.size());
  int critical = 0;
  for (int left = capacity_; critical < size && items_[critical].weight <= left;) left -= items_[critical++].weight;
  if (critical == size) return best;
  const double slack = relaxed_profit(0, capacity_) * (1 + tolerance::knapsack_bound) - best;
  int room = capacity_;
  int weight_ahead = 0;
  double profit = 0;
  settled_.clear();
  open_.clear();
  for (int item = 0; item < size; ++item) {
    if (!(std::abs(items_[item].profit - items_[critical].density * items_[item].weight) > slack)) {
      open_.push_back(item);
      weight_ahead += items_[item].weight;
    } else if (item < critical) {
      settled_.push_back(item);
      room -= items_[item].weight;
      profit += items_[item].profit;
    }
    if (weight_ahead > most_table_cells) return std::nullopt;
  }
  const std::ptrdiff_t width = room + 1;
  if (static_cast<double>(width * (std::ssize(open_) + 1)) > most_table_cells) return std::nullopt;
  table_.resize(std::max(table_.size(), width * (open_.size() + 1)));

  double* row = table_.data();
  row[0] = 0;
  int weight_behind = 0;
  int filled = 0;  // From this room on, all the items so far fit.
  for (const int item : open_) {
    const double gain = items_[item].profit;
    const int weight = items_[item].weight;
    weight_ahead -= weight;
    weight_behind += weight;
    const int least = std::max(0, room - weight_ahead);
    const int most = std::min(room, filled + weight);
    std::fill(row + filled + 1, row + most + 1, row[filled]);
    double* const next = row + width;
    const int first = std::min(least, most);
    for (int cell = first; cell < std::min(weight, most + 1); ++cell) next[cell] = row[cell];
#pragma omp simd
    for (int cell = std::max(first, weight); cell <= most; ++cell) {
      const double with = row[cell - weight] + gain;
      next[cell] = with > row[cell] ? with : row[cell];
    }
    filled = most;
    row = next;
  }
  profit += row[filled];
  if (profit <= best) return best;
  best_ = settled_;
  for (auto item = open_.rbegin(); item != open_.rend(); ++item, row -= width) {
    filled = std::min(filled, weight_behind);
    weight_behind -= items_[*item].weight;
    if (row[filled] == (row - width)[filled]) continue;
    best_.push_back(*item);
    filled -= items_[*item].weight;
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
  if (const std::optional<double> exact = tabulate(best)) return *exact;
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

#include "bound/links/knapsack.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <limits>

namespace ndcl {
namespace {

// Where these limits end the search, the bound of what is left is used. That bound has no packing to step away from, so
// the multipliers stall there, and the limits are generous. The checker's must be far above them.
constexpr int most_packings = 4000;       // Summed over the items.
constexpr std::size_t largest_core = 64;  // The bits of Packing::flips.
constexpr double endless = std::numeric_limits<double>::infinity();

}  // namespace

void Knapsack::reset(Load most_room) {
  most_room_ = most_room;
  items_.clear();
}

// Copies go in as batches of 1, 2, 4, ..., from which any number of them can be made.
void Knapsack::add(int label, double profit, Load weight, std::int64_t count) {
  const double density = weight > 0 ? profit / static_cast<double>(weight) : endless;
  for (std::int64_t batch = 1; count > 0 && weight * batch <= most_room_;
       count -= batch, batch = std::min(2 * batch, count))
    items_.push_back({density, profit * static_cast<double>(batch), weight * batch, label, batch});
}

Load Knapsack::sort_items() {
  std::ranges::sort(items_, std::greater<>(), &Item::density);
  densest_.assign(1, {});
  for (const Item& item : items_)
    densest_.push_back({densest_.back().weight + item.weight, densest_.back().profit + item.profit});
  return densest_.back().weight;
}

int Knapsack::critical_item(Load room) const {
  return static_cast<int>(std::ranges::upper_bound(densest_, room, {}, &Packing::weight) - densest_.begin()) - 1;
}

double Knapsack::relaxed_profit(Load room) const {
  const int critical = critical_item(room);
  const double density = critical < std::ssize(items_) ? items_[critical].density : 0;
  return densest_[critical].profit + density * static_cast<double>(room - densest_[critical].weight);
}

void Knapsack::take_densest(int count) {
  taken_.assign(items_.size(), 0);
  std::fill_n(taken_.begin(), count, 1);
}

void Knapsack::fill_greedily(Load room, int critical) {
  take_densest(critical);
  double profit = densest_[critical].profit;
  room -= densest_[critical].weight;
  for (int item = critical + 1; item < std::ssize(items_) && room > 0; ++item) {
    if (items_[item].weight > room) continue;
    room -= items_[item].weight;
    profit += items_[item].profit;
    taken_[item] = 1;
  }
  best_ = std::max(best_, profit);
}

// Merges the packings with those in which the item is flipped. Only those stay that no lighter one is as good as.
void Knapsack::flip(const Item& item, int sign, std::uint64_t bit) {
  merged_.clear();
  const auto keep = [&](const Packing& packing) {
    if (merged_.empty() || packing.profit > merged_.back().profit) merged_.push_back(packing);
  };
  auto plain = packings_.begin();
  for (const Packing& source : packings_) {
    const Packing flipped{source.weight + sign * item.weight, source.profit + sign * item.profit, source.flips | bit};
    for (; plain != packings_.end() &&
           (plain->weight < flipped.weight || (plain->weight == flipped.weight && plain->profit >= flipped.profit));
         ++plain)
      keep(*plain);
    keep(flipped);
  }
  std::for_each(plain, packings_.end(), keep);
  std::swap(packings_, merged_);
}

// Dynamic programming over a core that expands from the critical item, nearest densities first. A packing's bound fills
// its room at the density of the next item outside, or sheds its excess at that of the next item inside.
double Knapsack::pack(Load room, double known) {
  const int size = static_cast<int>(items_.size());
  const int critical = critical_item(room);
  best_ = known;
  fill_greedily(room, critical);
  if (critical == size) return best_;
  const double greedy = best_;
  const double relaxed = relaxed_profit(room);
  const double critical_density = items_[critical].density;
  packings_.assign(1, densest_[critical]);
  core_.clear();
  double bound = relaxed;
  std::uint64_t best_flips = 0;
  int inside = critical - 1;
  int outside = critical;
  for (int work = 0; bound > best_ && work < most_packings && core_.size() < largest_core;) {
    const bool adds = inside < 0 || (outside < size && critical_density - items_[outside].density <=
                                                           items_[inside].density - critical_density);
    const int next = adds ? outside++ : inside--;
    const Item& item = items_[next];
    if (relaxed - std::abs(item.profit - critical_density * static_cast<double>(item.weight)) > best_) {
      flip(item, adds ? 1 : -1, std::uint64_t{1} << core_.size());
      core_.push_back(next);
      work += static_cast<int>(packings_.size());
    } else if (inside >= 0 || outside < size) {
      continue;
    }
    const double filling = outside < size ? items_[outside].density : 0;
    const double shedding = inside >= 0 ? items_[inside].density : endless;
    bound = -endless;
    std::erase_if(packings_, [&](const Packing& packing) {
      const auto left = static_cast<double>(room - packing.weight);
      if (left >= 0 && packing.profit > best_) {
        best_ = packing.profit;
        best_flips = packing.flips;
      }
      const double reach = packing.profit + left * (left >= 0 ? filling : shedding);
      bound = std::max(bound, reach);
      return reach <= best_;
    });
  }
  if (best_ > greedy) {
    take_densest(critical);
    for (std::size_t bit = 0; bit < core_.size(); ++bit) taken_[core_[bit]] ^= best_flips >> bit & 1U;
  }
  return std::max(bound, best_);
}

void Knapsack::unpack(std::span<double> copies) const {
  for (std::size_t item = 0; item < items_.size(); ++item)
    copies[items_[item].label] += static_cast<double>(taken_[item] * items_[item].copies);
}

}  // namespace ndcl

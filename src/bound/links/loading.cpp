#include "bound/links/loading.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>

namespace ndcl {
namespace {

// Where these limits end the search, the bound of what is left is used. That bound has no loading to step away from, so
// the multipliers stall there, and the limits are generous. The checker's must be far above them.
constexpr int most_steps = 128;
constexpr int most_packings = 4000;       // Summed over one knapsack's items.
constexpr std::size_t largest_core = 64;  // The bits of Packing::flips.

constexpr double no_value = std::numeric_limits<double>::infinity();

}  // namespace

void Loading::reset(const Steps& steps) {
  steps_ = steps;
  items_.clear();
}

// Copies go in as batches of 1, 2, 4, ..., from which any number of them can be made.
void Loading::add(int label, double profit, Load weight, int count) {
  const double density = profit / static_cast<double>(weight);
  const Load room = steps_.capacity * steps_.most;
  for (int batch = 1; count > 0 && weight * batch <= room; count -= batch, batch = std::min(2 * batch, count))
    items_.push_back({density, profit * batch, weight * batch, label, batch});
}

Loading::Step Loading::relax(std::int64_t units) const {
  if (units < steps_.least || units > steps_.most) return {.value = no_value};
  return relax(units, units * steps_.capacity, steps_.cost * static_cast<double>(units));
}

Loading::Step Loading::relax(std::int64_t units, Load room, double cost) const {
  const auto fitting = std::ranges::upper_bound(densest_, room, {}, &Packing::weight) - 1;
  const auto critical = static_cast<int>(fitting - densest_.begin());
  const double density = critical < std::ssize(items_) ? items_[critical].density : 0;
  const double profit = fitting->profit + density * static_cast<double>(room - fitting->weight);
  return {units, critical, cost - profit};
}

Load Loading::sort_items() {
  std::ranges::sort(items_, std::greater<>(), &Item::density);
  densest_.assign(1, {});
  for (const Item& item : items_)
    densest_.push_back({densest_.back().weight + item.weight, densest_.back().profit + item.profit});
  return densest_.back().weight;
}

double Loading::relaxed_profit(Load room) const { return -relax(1, room, 0).value; }

double Loading::pack_within(Load room, double known) {
  steps_ = {.capacity = room};
  best_ = {.value = -known};
  return -pack(relax(1));
}

// The LP's value is convex in the units. So the steps are tried outwards from its minimum, until it rules out the rest.
double Loading::solve() {
  sort_items();
  Load paying = 0;
  for (const Item& item : items_) {
    if (item.density * static_cast<double>(steps_.capacity) > steps_.cost) paying += item.weight;
  }
  const std::int64_t start =
      steps_.cost < 0 ? steps_.most : std::clamp(paying / steps_.capacity, steps_.least, steps_.most);
  Step below = relax(start);
  Step above = relax(start + 1);
  best_ = {.value = no_value};
  double bound = no_value;
  for (int tried = 0;; ++tried) {
    const bool down = below.value <= above.value;
    Step& step = down ? below : above;
    if (step.value >= bound || tried == most_steps) return std::min(bound, step.value);
    bound = std::min(bound, pack(step));
    step = relax(step.units + (down ? -1 : 1));
  }
}

void Loading::fill_greedily(const Step& step) {
  const auto fill = [&](const auto& take) {
    Load room = step.units * steps_.capacity - densest_[step.critical].weight;
    for (int item = step.critical + 1; item < std::ssize(items_) && room > 0; ++item) {
      if (items_[item].weight > room) continue;
      room -= items_[item].weight;
      take(item);
    }
  };
  double value = steps_.cost * static_cast<double>(step.units) - densest_[step.critical].profit;
  fill([&](int item) { value -= items_[item].profit; });
  if (value >= best_.value) return;
  best_ = {step.units, step.critical, value};
  taken_.assign(items_.size(), 0);
  std::fill_n(taken_.begin(), step.critical, 1);
  fill([&](int item) { taken_[item] = 1; });
}

// Merges the packings with those in which the item is flipped. Only those stay that no lighter one is as good as.
void Loading::flip(const Item& item, int sign, std::uint64_t bit) {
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
double Loading::pack(const Step& step) {
  fill_greedily(step);
  const int size = static_cast<int>(items_.size());
  if (step.critical == size) return best_.value;
  const Load room = step.units * steps_.capacity;
  const double cost = steps_.cost * static_cast<double>(step.units);
  const double critical_density = items_[step.critical].density;
  packings_.assign(1, densest_[step.critical]);
  core_.clear();
  double bound = step.value;
  bool improved = false;
  std::uint64_t best_flips = 0;
  int inside = step.critical - 1;
  int outside = step.critical;
  for (int work = 0; bound < best_.value && work < most_packings && core_.size() < largest_core;) {
    const bool adds = inside < 0 || (outside < size && critical_density - items_[outside].density <=
                                                           items_[inside].density - critical_density);
    const int next = adds ? outside++ : inside--;
    const Item& item = items_[next];
    const double loss = std::abs(item.profit - critical_density * static_cast<double>(item.weight));
    if (step.value + loss < best_.value) {
      flip(item, adds ? 1 : -1, std::uint64_t{1} << core_.size());
      core_.push_back(next);
      work += static_cast<int>(packings_.size());
    } else if (inside >= 0 || outside < size) {
      continue;
    }
    const double filling = outside < size ? items_[outside].density : 0;
    const double shedding = inside >= 0 ? items_[inside].density : no_value;
    bound = no_value;
    std::erase_if(packings_, [&](const Packing& packing) {
      const double value = cost - packing.profit;
      const auto left = static_cast<double>(room - packing.weight);
      if (left >= 0 && value < best_.value) {
        best_ = {step.units, step.critical, value};
        best_flips = packing.flips;
        improved = true;
      }
      const double reach = value - left * (left >= 0 ? filling : shedding);
      bound = std::min(bound, reach);
      return reach >= best_.value;
    });
  }
  if (improved) {
    taken_.assign(size, 0);
    std::fill_n(taken_.begin(), step.critical, 1);
    for (std::size_t bit = 0; bit < core_.size(); ++bit) taken_[core_[bit]] ^= best_flips >> bit & 1U;
  }
  return std::min(bound, best_.value);
}

}  // namespace ndcl

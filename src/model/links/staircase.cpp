#include "model/links/staircase.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numeric>
#include <utility>

#include "model/links/link.hpp"

namespace ndcl {
namespace {

// A catalogue of real cables or modules has some tens of steps before they repeat. Each costs memory on every link.
constexpr int most_listed_steps = 1024;

double rate_of(const UnitSize& size) {
  return size.max_units > 0 ? size.fixed_cost / static_cast<double>(size.capacity)
                            : std::numeric_limits<double>::infinity();
}

/// The most units of a size that a cheapest mix needs beside a `best` size without limit. More would make up whole
/// units of that one, or waste more than one of them costs.
std::int64_t most_beside(const UnitSize& size, const UnitSize& best) {
  const std::int64_t most = std::min(size.max_units, best.capacity / std::gcd(best.capacity, size.capacity) - 1);
  const double waste = size.fixed_cost - rate_of(best) * static_cast<double>(size.capacity);
  return waste * static_cast<double>(most) > best.fixed_cost ? 1 + static_cast<std::int64_t>(best.fixed_cost / waste)
                                                             : most;
}

}  // namespace

Staircase::Staircase(Catalogue catalogue) : catalogue_(std::move(catalogue)) {
  if (catalogue_.mixes_sizes() && catalogue_.max_load > catalogue_.existing) list_mixes();
}

// Beyond `period_start_`, some cheapest mix holds a unit of the best size, as long as enough of those are left to take
// the place of the others. The table keeps that many, and goes on to the loads that remain when the rest are used up.
void Staircase::list_mixes() {
  std::vector<UnitSize> sizes = catalogue_.sizes;
  const Load most = catalogue_.max_load - catalogue_.existing;
  repeated_ = static_cast<int>(std::ranges::min_element(sizes, {}, rate_of) - sizes.begin());
  UnitSize& best = sizes[repeated_];
  const bool runs_out = best.capacity * best.max_units < most;
  period_start_ = std::min(most, best.capacity);
  Load replaced = 0;
  for (UnitSize& size : sizes) {
    if (&size == &best || size.max_units == 0) continue;
    const std::int64_t beside = most_beside(size, best);
    period_start_ = std::min(most, period_start_ + beside * size.capacity);
    replaced = std::max(replaced, (beside + 1) * size.capacity);
    if (!runs_out) size.max_units = beside;
  }
  const std::int64_t kept = runs_out ? units_for(std::max(period_start_, replaced), best.capacity) : 0;
  most_repeated_ = std::max<std::int64_t>(0, best.max_units - kept);
  if (runs_out) best.max_units -= most_repeated_;
  const Load listed = std::max(period_start_, most - most_repeated_ * best.capacity);
  table_.reset(listed);
  for (int index = 0; index < std::ssize(sizes); ++index) table_.add(index, sizes[index], most_listed_steps);
  table_.shrink();
}

inline Staircase::Choice Staircase::choose(Load load) const {
  const auto units_of = [&](int index, std::int64_t units) {
    const UnitSize& size = catalogue_.sizes[index];
    return Choice{{units * size.capacity, static_cast<double>(units) * size.fixed_cost}, nullptr, {index, units}};
  };
  if (period_start_ > 0) {
    Choice choice;
    if (load > period_start_) {
      choice = units_of(
          repeated_, std::min(most_repeated_, units_for(load - period_start_, catalogue_.sizes[repeated_].capacity)));
    }
    choice.mix =
        &*std::ranges::lower_bound(table_.all(), load - choice.installed.capacity, {}, &SizeMixes::Mix::capacity);
    choice.installed.capacity += choice.mix->capacity;
    choice.installed.cost += choice.mix->cost;
    return choice;
  }
  Choice best{.installed = {.cost = std::numeric_limits<double>::infinity()}};
  for (int index = 0; index < std::ssize(catalogue_.sizes); ++index) {
    const UnitSize& size = catalogue_.sizes[index];
    if (load > size.capacity * size.max_units || size.fixed_cost > best.installed.cost) continue;
    const Choice choice = units_of(index, units_for(load, size.capacity));
    if (choice.installed.cost < best.installed.cost ||
        (choice.installed.cost == best.installed.cost && choice.installed.capacity > best.installed.capacity))
      best = choice;
  }
  return best;
}

Installation Staircase::install_for(Load load) const {
  const Load missing = std::min(load, catalogue_.max_load) - catalogue_.existing;
  if (missing <= 0) return {catalogue_.existing, 0};
  const Installation built = choose(missing).installed;
  return {catalogue_.existing + built.capacity, catalogue_.activation_cost + built.cost};
}

Stair Staircase::stair_for(Load load) const {
  const Load missing = std::min(load, catalogue_.max_load) - catalogue_.existing;
  if (missing <= 0) return {.installed = {catalogue_.existing, 0}};
  const Choice choice = choose(missing);
  Installation below;
  if (choice.mix == nullptr) {
    for (const UnitSize& size : catalogue_.sizes) {
      if (size.fixed_cost >= choice.installed.cost) continue;
      // The margin keeps round-off from making an installation cheaper than itself.
      const double units = std::min(static_cast<double>(size.max_units),
                                    std::floor(choice.installed.cost * (1 - 1e-12) / size.fixed_cost));
      const Load capacity = size.capacity * static_cast<Load>(units);
      if (capacity > below.capacity) below = {capacity, units * size.fixed_cost};
    }
  } else if (choice.mix != table_.all().data()) {
    below = {choice.installed.capacity - choice.mix->capacity + choice.mix[-1].capacity,
             choice.installed.cost - choice.mix->cost + choice.mix[-1].cost};
  }
  const auto on_link = [&](const Installation& built) {
    return Installation{catalogue_.existing + built.capacity,
                        built.capacity > 0 ? catalogue_.activation_cost + built.cost : 0};
  };
  const Installation installed = on_link(choice.installed);
  return {installed, installed.cost > 0 ? on_link(below) : Installation{}};
}

std::vector<BuiltSize> Staircase::sizes_for(Load load) const {
  const Load missing = std::min(load, catalogue_.max_load) - catalogue_.existing;
  if (missing <= 0) return {};
  const Choice choice = choose(missing);
  std::vector<std::int64_t> units(catalogue_.sizes.size());
  units[choice.extra.size] = choice.extra.units;
  if (choice.mix != nullptr) table_.unpack(*choice.mix, [&](int size, std::int64_t count) { units[size] += count; });
  std::vector<BuiltSize> built;
  Load spare = choice.installed.capacity - missing;
  for (int size = 0; size < std::ssize(units); ++size) {
    if (units[size] == 0) continue;
    const std::int64_t spared = std::min(units[size], spare / catalogue_.sizes[size].capacity);
    spare -= spared * catalogue_.sizes[size].capacity;
    if (units[size] > spared) built.push_back({size, units[size] - spared});
  }
  return built;
}

}  // namespace ndcl

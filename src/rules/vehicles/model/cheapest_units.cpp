#include "rules/vehicles/model/cheapest_units.hpp"

#include <limits>

#include "model/links/link.hpp"

namespace ndcl {
namespace {

constexpr double no_cover = std::numeric_limits<double>::infinity();

/// More units than these add nothing.
std::int64_t useful_units(const CheapestUnits::Offer& offer, Cargo load) {
  const auto needed = [](Load left, Load capacity) { return capacity > 0 ? units_for(left, capacity) : 0; };
  return std::min(offer.most,
                  std::max(needed(load.first, offer.capacity.first), needed(load.second, offer.capacity.second)));
}

Cargo left_by(const CheapestUnits::Offer& offer, std::int64_t units, Cargo load) {
  const Cargo room = with_units({}, units, offer.capacity);
  return larger({}, load + -room);
}

}  // namespace

std::optional<double> CheapestUnits::solve(Cargo load, bool one_size, int effort) {
  load = larger({}, load);
  units.assign(offers.size(), 0);
  if (load == Cargo{}) return 0;
  best_ = no_cover;
  if (one_size || offers.size() == 1) {
    for (std::size_t index = 0; index < offers.size(); ++index) {
      const std::int64_t count = useful_units(offers[index], load);
      if (offers[index].cost(count) >= best_ || left_by(offers[index], count, load) != Cargo{}) continue;
      best_ = offers[index].cost(count);
      std::ranges::fill(units, 0);
      units[index] = count;
    }
  } else {
    effort_ = effort;
    order_sizes(load);
    if (!levels_.empty()) branch(0, load, 0);
  }
  return best_ < no_cover ? std::optional(best_) : std::nullopt;
}

// The size that would carry all the load cheapest in fractions of units comes first.
void CheapestUnits::order_sizes(Cargo load) {
  levels_.clear();
  for (int index = 0; index < std::ssize(offers); ++index) {
    const Offer& offer = offers[index];
    if (offer.most == 0) continue;
    const auto rate = [&](Load capacity) {
      return capacity > 0 ? (offer.present > 0 ? offer.present_price : offer.price) / static_cast<double>(capacity)
                          : std::numeric_limits<float>::max();
    };
    Level level{index, 0, rate(offer.capacity.first), rate(offer.capacity.second)};
    level.rank = std::max(level.first_rate * static_cast<double>(load.first),
                          level.second_rate * static_cast<double>(load.second));
    levels_.push_back(level);
    for (auto at = levels_.end() - 1; at != levels_.begin() && at[-1].rank > at->rank; --at) std::iter_swap(at, at - 1);
  }
  for (std::size_t depth = levels_.size(); depth > 1; --depth) {
    levels_[depth - 2].first_rate = std::min(levels_[depth - 2].first_rate, levels_[depth - 1].first_rate);
    levels_[depth - 2].second_rate = std::min(levels_[depth - 2].second_rate, levels_[depth - 1].second_rate);
  }
}

// The first descent takes all useful units of each size, so it finds a cover if there is one. The bound is convex in
// the units, so once it is too high and rising, fewer of them cannot help.
void CheapestUnits::branch(std::size_t depth, Cargo left, double cost) {
  const Offer& offer = offers[levels_[depth].offer];
  const bool is_last = depth + 1 == levels_.size();
  double last_bound = no_cover;
  for (std::int64_t count = useful_units(offer, left); count >= 0; --count) {
    levels_[depth].units = count;
    const Cargo rest = left_by(offer, count, left);
    const double paid = cost + offer.cost(count);
    if (rest == Cargo{} && paid < best_) {
      best_ = paid;
      for (std::size_t at = 0; at < levels_.size(); ++at)
        units[levels_[at].offer] = at <= depth ? levels_[at].units : 0;
    }
    if (is_last) return;
    const Level& next = levels_[depth + 1];
    const double bound = paid + std::max(next.first_rate * static_cast<double>(rest.first),
                                         next.second_rate * static_cast<double>(rest.second));
    if (bound < best_) {
      branch(depth + 1, rest, paid);
    } else if (bound >= last_bound) {
      return;
    }
    if (best_ == no_cover || --effort_ <= 0) return;
    last_bound = bound;
  }
}

}  // namespace ndcl

#include "bound/links/sizing.hpp"

#include <algorithm>
#include <limits>

#include "model/numbers/decimal.hpp"

namespace ndcl {
namespace {

// With more units or mixes than these to choose from, any unit counts as holding all copies. Their sizes then matter
// little against the load. The checker's limits must be above these.
constexpr std::int64_t most_listed_units = 1024;
constexpr int most_listed_mixes = 512;
constexpr int most_packed_candidates = 32;  // After these, the LP bound of the rest counts.

}  // namespace

bool Sizing::Offer::is_forced() const {
  return activation.units.least > 0 ||
         std::ranges::any_of(sizes, [](const Choice& size) { return size.units.least > 0; });
}

bool Sizing::Offer::allows(int size) const { return activation.units.most > 0 && sizes[size].units.most > 0; }

void Sizing::list_single_sizes(const Offer& offer, bool is_listed) {
  for (int index = 0; index < std::ssize(offer.sizes); ++index) {
    if (!offer.allows(index)) continue;
    const Choice& size = offer.sizes[index];
    for (auto units = static_cast<std::int64_t>(std::max(1.0, base_units(size)));; ++units) {
      const Load capacity = offer.existing + units * size.capacity;
      candidates_.push_back(
          {is_listed ? capacity : enough_, net_cost(size) * static_cast<double>(units), index, units});
      if (!is_listed || capacity >= enough_ || static_cast<double>(units) >= size.units.most) break;
    }
  }
}

void Sizing::list_mixes(const Offer& offer, bool is_listed) {
  Candidate base{.capacity = std::min(enough_, offer.existing)};
  bool is_empty = true;
  int cheapest = -1;
  for (int index = 0; index < std::ssize(offer.sizes); ++index) {
    if (!offer.allows(index)) continue;
    const Choice& size = offer.sizes[index];
    base.capacity = std::min(enough_, base.capacity + static_cast<Load>(base_units(size)) * size.capacity);
    base.cost += base_units(size) * net_cost(size);
    is_empty = is_empty && base_units(size) == 0;
    if (cheapest < 0 || net_cost(size) < net_cost(offer.sizes[cheapest])) cheapest = index;
  }
  if (cheapest < 0) return;
  mixes_.reset(enough_ - base.capacity);
  for (int index = 0; is_listed && index < std::ssize(offer.sizes); ++index) {
    const Choice& size = offer.sizes[index];
    if (net_cost(size) <= 0) continue;
    // Units that cost more than all copies pay are no use, though the link may need one to be open.
    const double units = std::min(size.units.most - size.units.least, 1 + profit_ / net_cost(size));
    mixes_.add(index, {net_cost(size), size.capacity, static_cast<std::int64_t>(units)}, most_listed_mixes);
  }
  if (!is_listed || !mixes_.is_complete() || base.capacity == enough_) {
    candidates_.push_back(is_empty ? Candidate{enough_, net_cost(offer.sizes[cheapest]), cheapest, 1}
                                   : Candidate{enough_, base.cost});
    return;
  }
  for (const SizeMixes::Mix& mix : mixes_.all()) {
    if (mix.capacity > 0 || !is_empty)
      candidates_.push_back({.capacity = base.capacity + mix.capacity, .cost = base.cost + mix.cost, .mix = &mix});
  }
}

void Sizing::keep(const Offer& offer, const Candidate& candidate) {
  units_.assign(offer.sizes.size(), 0);
  for (int index = 0; candidate.is_built && !offer.one_size && index < std::ssize(units_); ++index)
    units_[index] = base_units(offer.sizes[index]);
  const auto add_units = [&](int size, std::int64_t units) { units_[size] += static_cast<double>(units); };
  if (candidate.size >= 0) add_units(candidate.size, candidate.units);
  if (candidate.mix != nullptr) mixes_.unpack(*candidate.mix, add_units);
  is_built_ = candidate.is_built;
}

// The installations are tried in the order of their knapsacks' LP bounds, until those rule out the rest.
double Sizing::solve(const Offer& offer, Knapsacks& knapsacks, double alpha, std::span<double> copies) {
  alpha_ = alpha;
  enough_ = std::max(knapsacks[0].sort_items(), knapsacks[1].sort_items());
  profit_ = knapsacks[0].total_profit() + knapsacks[1].total_profit();
  double useful_units = 0;
  for (const Choice& size : offer.sizes) {
    if (size.units.most > 0)
      useful_units += std::min(size.units.most, static_cast<double>(ceil_divide(enough_, size.capacity)));
  }
  candidates_.clear();
  const bool is_listed = useful_units <= most_listed_units;
  offer.one_size ? list_single_sizes(offer, is_listed) : list_mixes(offer, is_listed);
  for (Candidate& candidate : candidates_) candidate.cost += offer.activation.cost;
  if (offer.existing > 0 && !offer.is_forced()) candidates_.push_back({.capacity = offer.existing, .is_built = false});
  for (Candidate& candidate : candidates_) {
    candidate.relaxed_value = candidate.cost - knapsacks[0].relaxed_profit(candidate.capacity) -
                              knapsacks[1].relaxed_profit(candidate.capacity);
  }
  const double earned = alpha * static_cast<double>(offer.existing);
  std::ranges::sort(candidates_, {}, &Candidate::relaxed_value);

  double bound = std::numeric_limits<double>::infinity();
  double best = bound;
  int tried = 0;
  for (const Candidate& candidate : candidates_) {
    if (candidate.relaxed_value >= bound || tried++ == most_packed_candidates)
      return std::min(bound, candidate.relaxed_value) - earned;
    const double second = knapsacks[1].pack(candidate.capacity);
    const double needed = std::max(-1.0, candidate.cost - second - best);
    const double first = knapsacks[0].pack(candidate.capacity, needed);
    bound = std::min(bound, candidate.cost - first - second);
    const double value = candidate.cost - knapsacks[0].packed_profit() - knapsacks[1].packed_profit();
    if (value >= best || knapsacks[0].packed_profit() <= needed) continue;
    best = value;
    keep(offer, candidate);
    std::ranges::fill(copies, 0);
    for (const Knapsack& knapsack : knapsacks) knapsack.unpack(copies);
  }
  return bound - earned;
}

}  // namespace ndcl

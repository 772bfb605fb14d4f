#include "model/size_mixes.hpp"

#include <algorithm>
#include <utility>

#include "model/decimal.hpp"

namespace ndcl {

void SizeMixes::reset(Load enough) {
  mixes_.assign(1, {});
  batches_.clear();
  enough_ = enough;
  is_complete_ = true;
}

// Units go in as batches of 1, 2, 4, ..., from which any number of them can be made.
void SizeMixes::add(int label, const UnitSize& size, int most) {
  if (size.max_units == 0 || enough_ <= 0) return;
  std::int64_t left = std::min(size.max_units, ceil_divide(enough_, size.capacity));
  for (std::int64_t units = 1; left > 0; left -= units, units = std::min(2 * units, left)) {
    add_batch(label, size, units);
    if (std::ssize(mixes_) > most) thin_out(most);
  }
}

void SizeMixes::add_batch(int label, const UnitSize& size, std::int64_t units) {
  merged_.clear();
  const auto keep = [&](const Mix& mix) {
    if (!merged_.empty() && merged_.back().cost <= mix.cost &&
        merged_.back().capacity >= std::min(mix.capacity, enough_))
      return false;
    while (!merged_.empty() && merged_.back().cost >= mix.cost) merged_.pop_back();
    merged_.push_back(mix);
    return true;
  };
  auto without = mixes_.begin();
  for (const Mix& source : mixes_) {
    if (source.capacity >= enough_) break;
    const Mix with{source.capacity + units * size.capacity, source.cost + static_cast<double>(units) * size.fixed_cost,
                   static_cast<int>(batches_.size())};
    for (; without != mixes_.end() && without->capacity <= with.capacity; ++without) keep(*without);
    if (keep(with)) batches_.push_back({label, source.last_batch, units});
  }
  std::for_each(without, mixes_.end(), keep);
  std::swap(mixes_, merged_);
}

// A mix goes if the next larger one that stays is hardly dearer, so the loss is a like share of every cost.
void SizeMixes::thin_out(int most) {
  constexpr double first_loss = 1e-4;
  is_complete_ = false;
  for (double loss = first_loss; std::ssize(mixes_) > most; loss *= 2) {
    auto kept = mixes_.rbegin();
    for (auto mix = std::next(kept); mix != mixes_.rend(); ++mix) {
      if (kept->cost > (1 + loss) * mix->cost) *++kept = *mix;
    }
    mixes_.erase(mixes_.begin(), std::prev(kept.base()));
  }
}

}  // namespace ndcl

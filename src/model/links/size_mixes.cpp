#include "model/links/size_mixes.hpp"

#include <algorithm>
#include <utility>

#include "model/numbers/decimal.hpp"

namespace ndcl {
namespace {

constexpr std::size_t spare_batches = 1 << 15;  // Half a megabyte, which few catalogues ever fill.

}  // namespace

void SizeMixes::reset(Load enough) {
  mixes_.assign(1, {});
  batches_.clear();
  enough_ = enough;
  used_batches_ = 0;
  is_complete_ = true;
}

// Units go in as batches of 1, 2, 4, ..., from which any number of them can be made.
void SizeMixes::add(int label, const UnitSize& size, int most) {
  if (size.max_units == 0 || enough_ <= 0) return;
  std::int64_t left = std::min(size.max_units, ceil_divide(enough_, size.capacity));
  for (std::int64_t units = 1; left > 0; left -= units, units = std::min(2 * units, left)) {
    add_batch(label, size, units);
    if (std::ssize(mixes_) > most) thin_out(most);
    if (batches_.size() > 2 * used_batches_ + spare_batches) drop_unused_batches();
  }
}

void SizeMixes::shrink() {
  drop_unused_batches();
  merged_ = std::vector<Mix>();
  mixes_.shrink_to_fit();
  batches_.shrink_to_fit();
}

// Most batches belong to mixes that a later one has beaten. A batch comes after the one that it is added to.
void SizeMixes::drop_unused_batches() {
  constexpr int unused = -1;
  std::vector<int> places(batches_.size(), unused);
  for (const Mix& mix : mixes_) {
    for (int at = mix.last_batch; at >= 0 && places[at] == unused; at = batches_[at].previous) places[at] = at;
  }
  const auto moved = [&](int batch) { return batch < 0 ? batch : places[batch]; };
  used_batches_ = 0;
  for (std::size_t at = 0; at < batches_.size(); ++at) {
    if (places[at] == unused) continue;
    places[at] = static_cast<int>(used_batches_);
    batches_[used_batches_++] = {batches_[at].label, moved(batches_[at].previous), batches_[at].units};
  }
  batches_.resize(used_batches_);
  for (Mix& mix : mixes_) mix.last_batch = moved(mix.last_batch);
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

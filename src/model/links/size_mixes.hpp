#pragma once

#include <cstdint>
#include <vector>

#include "model/links/catalogue.hpp"

namespace ndcl {

/// The mixes of some sizes that no other mix beats in both capacity and cost. Reusable without allocation.
class SizeMixes {
 public:
  struct Mix {
    Load capacity = 0;
    double cost = 0;
    int last_batch = -1;
  };

  /// Starts from the empty mix. Capacity beyond `enough` is worth nothing.
  void reset(Load enough);
  /// Lets the mixes hold units of this size. If that makes more than `most` of them, some of like cost are dropped.
  void add(int label, const UnitSize& size, int most);

  /// Gives back all memory that the mixes do not need. It is for a table that will be kept.
  void shrink();

  /// By rising capacity and cost.
  [[nodiscard]] const std::vector<Mix>& all() const { return mixes_; }
  /// Whether none was dropped.
  [[nodiscard]] bool is_complete() const { return is_complete_; }

  /// Calls take(label, units) for the parts of a mix. A label may come more than once.
  template <class Take>
  void unpack(const Mix& mix, const Take& take) const {
    for (int at = mix.last_batch; at >= 0; at = batches_[at].previous) take(batches_[at].label, batches_[at].units);
  }

 private:
  struct Batch {
    int label = 0;
    int previous = -1;
    std::int64_t units = 0;
  };

  void add_batch(int label, const UnitSize& size, std::int64_t units);
  void thin_out(int most);
  void drop_unused_batches();

  std::vector<Mix> mixes_;
  std::vector<Batch> batches_;
  std::vector<Mix> merged_;
  Load enough_ = 0;
  std::size_t used_batches_ = 0;  ///< When the unused ones were last dropped.
  bool is_complete_ = true;
};

}  // namespace ndcl

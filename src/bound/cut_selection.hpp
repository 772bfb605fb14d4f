#pragma once

#include <cstdint>
#include <set>

#include "bound/relaxation/relaxation.hpp"
#include "cuts/separator.hpp"
#include "runtime/random.hpp"
#include "runtime/statistics.hpp"

namespace ndcl {

/// It shares the effort of separation among the families, and picks the cuts that join the pool.
class CutSelection {
 public:
  /// If `adaptive`, a family gets less effort while its cuts do not raise the bound.
  CutSelection(const std::set<CutFamily>& families, bool adaptive, const SeparationParameters& parameters,
               std::uint64_t seed);

  /// One separation, in proportion to the dual work since the last. It counts each cut that joins as a try, and as a
  /// success if it still has a multiplier at the next.
  void run(Relaxation& relaxation, double dual_work, const Deadline& deadline, Statistics& statistics);

  [[nodiscard]] bool any() const { return any_; }
  [[nodiscard]] std::int64_t found(CutFamily family) const { return found_[family]; }

 private:
  void review(const Relaxation& relaxation, Statistics& statistics);

  ByFamily<double> shares_;
  ByFamily<double> spent_;
  ByFamily<double> gained_;
  ByFamily<std::int64_t> found_;
  bool adaptive_;
  const SeparationParameters& parameters_;
  bool relaxes_rules_;
  bool any_ = relaxes_rules_;
  Random random_;
};

}  // namespace ndcl

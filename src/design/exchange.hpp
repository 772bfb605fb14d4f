#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "design/routing.hpp"

namespace ndcl {

/// Brings one worker's replica to the state that all replicas share, after each has made its own moves.
///
/// A trial is *contested* if it shares an arc or a copy with a trial of an earlier worker, or with a contested one.
/// The others commute, so they stand. Contested trials are taken back and tried again, in one order for all.
class Exchange {
 public:
  explicit Exchange(const Routing& routing);

  /// The routing must be the last common state, changed by `logs[own]`.
  void merge(std::span<const SpliceLog* const> logs, int own, Routing& routing);

 private:
  struct Logged {
    int worker = 0;
    const SpliceLog::Trial* trial = nullptr;
  };

  /// Marks what the trial touches, and tells whether it is contested.
  bool claim(const SpliceLog& log, const SpliceLog::Trial& trial, std::uint32_t worker_mark);

  /// Each merge has its own marks: `first_mark_` for what is contested, and then one for each worker.
  std::uint32_t first_mark_ = 1;
  std::vector<std::uint32_t> arc_marks_;
  std::vector<std::uint32_t> copy_marks_;
  std::vector<Logged> standing_;
  std::vector<Logged> contested_;
};

}  // namespace ndcl

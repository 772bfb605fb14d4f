#pragma once

#include <atomic>
#include <chrono>
#include <limits>

#include "runtime/parallel.hpp"

namespace ndcl {

/// The clock of a run, and the three things that end it: time, an interrupt, or a result that is good enough.
class Deadline {
 public:
  using Clock = std::chrono::steady_clock;

  Deadline() = default;
  Deadline(Clock::time_point start, double limit, const std::atomic<bool>* interrupt)
      : start_(start), limit_(limit), interrupt_(interrupt) {}

  [[nodiscard]] double seconds() const {
    return is_simulated() ? simulator->seconds() : std::chrono::duration<double>(Clock::now() - start_).count();
  }
  [[nodiscard]] double limit() const { return limit_; }
  [[nodiscard]] bool interrupted() const { return interrupt_ != nullptr && interrupt_->load(); }
  [[nodiscard]] bool passed() const { return finished_.load() || interrupted() || seconds() >= limit_; }

  /// The same clock and interrupt, for a part of the run.
  [[nodiscard]] Deadline with_limit(double limit) const { return {start_, limit, interrupt_}; }

  /// Keeps time back for the work that follows the run.
  void reserve(double seconds) { limit_ -= seconds; }
  void finish() { finished_ = true; }

 private:
  Clock::time_point start_ = Clock::now();
  double limit_ = std::numeric_limits<double>::infinity();
  const std::atomic<bool>* interrupt_ = nullptr;
  std::atomic<bool> finished_ = false;
};

}  // namespace ndcl

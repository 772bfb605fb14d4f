#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>

#include "runtime/deadline.hpp"

namespace ndcl {

/// What a task may spend: a stretch of the clock or, in a repeatable run, an amount of counted work.
/// The task counts its own work, such as iterations or moves, and need not know which kind of budget it has.
class Budget {
 public:
  /// From now on.
  static Budget of_seconds(const Deadline& deadline, double seconds) {
    return {deadline, false, deadline.seconds(), seconds};
  }
  /// For a task whose count of work stands at `start`.
  static Budget of_work(const Deadline& deadline, double work, double start = 0) {
    return {deadline, true, start, work};
  }

  /// The share that is spent once the task's count stands at `work`. It is at least 1 after the run's deadline.
  [[nodiscard]] double used(std::int64_t work) const {
    if (size_ <= 0 || deadline_.passed()) return 1;
    return ((counted_ ? static_cast<double>(work) : deadline_.seconds()) - start_) / size_;
  }
  /// The work that the budget is good for, if this much takes a second.
  [[nodiscard]] double work(double per_second) const { return counted_ ? size_ : size_ * per_second; }

  /// A share of the budget for a subtask that starts now.
  [[nodiscard]] Budget part(double share) const { return subtask(share * size_, share * size_); }
  /// The same for a subtask that counts in a unit of its own: it gets one for each `work_per_unit` of the whole.
  [[nodiscard]] Budget part(double share, double work_per_unit) const {
    return subtask(share * size_, size_ / work_per_unit);
  }
  /// For each of several subtasks that run side by side: all of the time, or their share of the work.
  [[nodiscard]] Budget for_each_of(int subtasks) const { return subtask(size_, size_ / subtasks); }
  /// For the last subtask: the time that is left, or this share of the work.
  [[nodiscard]] Budget rest(double share = 1) const {
    return subtask(start_ + size_ - deadline_.seconds(), share * size_);
  }
  /// For a task that starts now, and whose result needs more work: no more than this share of the run's time left.
  [[nodiscard]] Budget leaving_time(double share) const {
    return subtask(std::min(size_, share * (deadline_.limit() - deadline_.seconds())), size_);
  }

  [[nodiscard]] bool is_counted() const { return counted_; }
  [[nodiscard]] bool is_endless() const { return std::isinf(size_); }
  [[nodiscard]] bool is_empty() const { return size_ <= 0; }
  [[nodiscard]] const Deadline& deadline() const { return deadline_; }

 private:
  Budget(const Deadline& deadline, bool counted, double start, double size)
      : deadline_(deadline), start_(start), size_(size), counted_(counted) {}

  [[nodiscard]] Budget subtask(double seconds, double work) const {
    return counted_ ? of_work(deadline_, work) : of_seconds(deadline_, seconds);
  }

  const Deadline& deadline_;
  double start_;
  double size_;
  bool counted_;
};

}  // namespace ndcl

#pragma once

#include <cstdint>

#include "runtime/deadline.hpp"

namespace ndcl {

/// What one stage of a run may spend: a stretch of the clock or, for a repeatable run, a number of steps.
class Allowance {
 public:
  static Allowance of_seconds(const Deadline& deadline, double seconds) { return {deadline, seconds, false}; }
  static Allowance of_steps(const Deadline& deadline, double steps) { return {deadline, steps, true}; }

  /// From 0 to 1 and beyond. It is at least 1 once the run's deadline has passed.
  [[nodiscard]] double used(std::int64_t steps) const {
    if (size_ <= 0 || deadline_.passed()) return 1;
    return (counted_ ? static_cast<double>(steps) : deadline_.seconds() - start_) / size_;
  }
  /// What is left, before any step has been taken.
  [[nodiscard]] Allowance rest() const {
    return {deadline_, counted_ ? size_ : start_ + size_ - deadline_.seconds(), counted_};
  }
  [[nodiscard]] bool is_counted() const { return counted_; }
  [[nodiscard]] const Deadline& deadline() const { return deadline_; }

 private:
  Allowance(const Deadline& deadline, double size, bool counted)
      : deadline_(deadline), start_(deadline.seconds()), size_(size), counted_(counted) {}

  const Deadline& deadline_;
  double start_;
  double size_;
  bool counted_;
};

}  // namespace ndcl

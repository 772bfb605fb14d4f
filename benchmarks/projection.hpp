#pragma once

#include <algorithm>
#include <chrono>
#include <utility>
#include <vector>

#include "runtime/parallel.hpp"

namespace ndcl {

/// Plays a run on many workers, on one thread. Each task is timed, and goes to the worker that is free first. The run's
/// clock follows, so every budget is spent as it would be. It knows nothing of shared caches or memory.
class Projection final : public Simulator {
 public:
  explicit Projection(int workers) : workers_(workers), free_(workers) { simulator = this; }
  ~Projection() override { simulator = nullptr; }
  Projection(const Projection&) = delete;
  Projection& operator=(const Projection&) = delete;

  [[nodiscard]] int workers() const override { return workers_; }
  /// The critical path so far.
  [[nodiscard]] double seconds() const override { return work() - saved_; }
  /// The time of all tasks, and of what lies between them.
  [[nodiscard]] double work() const { return std::chrono::duration<double>(Clock::now() - start_).count(); }

  /// Tasks share the free workers equally for their own loops.
  void run_tasks(int count, const std::function<void(int)>& task) override {
    if (count < 1) return;
    std::vector<double> ends(std::min(count, free_), seconds());
    const int before = std::exchange(free_, free_ / static_cast<int>(ends.size()));
    for (int index = 0; index < count; ++index) {
      double& end = *std::ranges::min_element(ends);
      saved_ = work() - end;
      task(index);
      end = seconds();
    }
    free_ = before;
    saved_ = work() - std::ranges::max(ends) - (ends.size() > 1 ? fork_and_join : 0);
  }

 private:
  using Clock = std::chrono::steady_clock;
  static constexpr double fork_and_join = 5e-6;  // Assumed, in seconds: several times what two threads take.

  int workers_;
  int free_;
  Clock::time_point start_ = Clock::now();
  double saved_ = 0;
};

}  // namespace ndcl

#pragma once

#include <atomic>
#include <chrono>
#include <cstdint>
#include <functional>
#include <optional>
#include <set>

#include "ndcl/instance.hpp"
#include "ndcl/solution.hpp"

namespace ndcl {

struct Options {
  double time_limit = 10;  ///< In seconds; may be infinite.
  double gap_percent = 0;  ///< Stop once the proven gap is this small.
  /// Plan the run by counted work instead of the clock: this many dual iterations, and search in proportion.
  /// Unless the time limit cuts it short, the result then depends on the seed alone, not on the threads.
  std::optional<std::int64_t> iterations{};
  int threads = 0;  ///< 0: all available.
  std::uint64_t seed = 1;
  std::optional<Design> start{};                                   ///< Repaired if it is incomplete or infeasible.
  std::optional<std::set<CutFamily>> cuts{};                       ///< By default all, each while it pays.
  bool certificate = false;                                        ///< Fill in Solution::certificate.
  std::optional<std::chrono::steady_clock::time_point> started{};  ///< When the clock began; by default, at the call.
  const std::atomic<bool>* interrupt = nullptr;                    ///< Set it to stop early with the best result.
  /// Called on each better design or bound, one call at a time, from any thread.
  std::function<void(const Progress&)> on_progress{};
  /// Raise a settled bound by branching on arcs. With `cuts`, the bound is always that of those families alone.
  bool branch = true;
  /// solve() calls it with each cheaper design that has passed the check, one call at a time, from any thread. A caller
  /// that keeps the last one still has it if the run throws.
  std::function<void(const Design&)> on_design{};
  bool statistics = false;  ///< Fill in Solution::statistics. Timing each move slows the search a little.
};

/// Throws InputError if an option is out of range. solve() and bound() call it.
void validate(const Options& options);

/// The best design found, checked, and a proven lower bound.
Solution solve(const Instance& instance, const Options& options = {});

/// The lower bound alone. It also stops when the bound no longer rises.
Solution bound(const Instance& instance, const Options& options = {});

}  // namespace ndcl

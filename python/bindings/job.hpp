#pragma once

#include <atomic>
#include <mutex>
#include <utility>

#include "ndcl/solve.hpp"

namespace ndcl::python {

/// The options of one call, and its line to the Python thread that waits for it. The engine never enters Python.
struct Job {
  using Point = std::tuple<double, std::optional<double>, std::optional<double>>;

  void watch() {
    options.on_progress = [this](const Progress& progress) {
      const std::scoped_lock lock(mutex);
      points.emplace_back(progress.seconds, progress.cost, progress.lower_bound);
    };
  }

  void keep_designs() {
    options.on_design = [this](const Design& design) { best = Design(design); };
  }

  std::vector<Point> take_progress() {
    const std::scoped_lock lock(mutex);
    return std::exchange(points, {});
  }

  Options options;
  std::atomic<bool> stop = false;
  std::mutex mutex;
  std::vector<Point> points;
  std::optional<Design> best;  ///< Python reads it only after the call has ended.
};

}  // namespace ndcl::python

#pragma once

#include <cstdint>
#include <functional>
#include <optional>

#include "bound/split_scores.hpp"
#include "engine/incumbent.hpp"

namespace ndcl {

/// A run's trees. Each starts afresh from the relaxation of the day; the scores and the best proof carry over.
class Branching {
 public:
  Branching(const Network& network, const Options& options, Incumbent& incumbent, Deadline& deadline);

  /// Grows one tree while `goes_on` says so, given the share of the gap that the tree has closed.
  void run(const Relaxation& root, std::int64_t most_iterations, const std::function<bool(double)>& goes_on);

  /// Whether the last tree ended because it could rise no further.
  [[nodiscard]] bool stuck() const { return stuck_; }
  [[nodiscard]] std::int64_t iterations() const { return iterations_; }
  /// Adds the best tree to the solution, if its bound is above the relaxation's.
  void hand_over(std::optional<double> relaxed_bound, Solution& solution);

 private:
  const Network& network_;
  const Options& options_;
  Incumbent& incumbent_;
  Deadline& deadline_;
  SplitScores scores_;
  std::optional<double> bound_;
  Certificate::Tree proof_;
  std::int64_t splits_ = 0;
  std::int64_t iterations_ = 0;
  double reserved_ = 0;
  bool stuck_ = false;
};

}  // namespace ndcl

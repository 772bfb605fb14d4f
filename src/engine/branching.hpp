#pragma once

#include <cstdint>
#include <functional>
#include <optional>

#include "bound/relaxation/relaxation.hpp"
#include "bound/tree/pseudo_costs.hpp"
#include "engine/incumbent.hpp"

namespace ndcl {

/// A run's trees. Each starts afresh from the root as it then stands; the pseudo-costs and the best proof carry over.
class Branching {
 public:
  Branching(const Network& network, const Options& options, const TreeParameters& parameters, Incumbent& incumbent,
            Deadline& deadline);

  /// Grows one tree while `goes_on` says so, given the share of the gap that the tree has closed. The cost is
  /// infinite while there is no design.
  void run(const Relaxation& root, double best_cost, std::int64_t most_iterations,
           const std::function<bool(double)>& goes_on);

  /// Whether the last tree ended because it could rise no further.
  [[nodiscard]] bool stuck() const { return stuck_; }
  /// Whether a tree has shown that there is no design. It has then kept its proof, whatever the options say.
  [[nodiscard]] bool proves_infeasibility() const { return proves_infeasibility_; }
  [[nodiscard]] std::int64_t iterations() const { return iterations_; }
  [[nodiscard]] const Activity& activity() const { return activity_; }
  /// Adds the best tree to the solution, if its bound is above the root's.
  void hand_over(std::optional<LowerBound> root_bound, Solution& solution);

 private:
  const Network& network_;
  const Options& options_;
  const TreeParameters& parameters_;
  Incumbent& incumbent_;
  Deadline& deadline_;
  PseudoCosts pseudo_costs_;
  std::optional<LowerBound> bound_;
  Certificate::Tree proof_;
  std::int64_t branchings_ = 0;
  std::int64_t iterations_ = 0;
  Activity activity_{"bound", "branching"};
  double reserved_ = 0;
  bool stuck_ = false;
  bool proves_infeasibility_ = false;
};

}  // namespace ndcl

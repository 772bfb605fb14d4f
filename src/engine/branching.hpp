#pragma once

#include <cstdint>
#include <functional>
#include <optional>

#include "bound/tree/tree.hpp"
#include "engine/best_plan.hpp"

namespace ndcl {

/// A run's trees. One lives on from round to round until the root has outgrown it; the pseudo-costs and the best proof
/// carry over to the next.
class Branching {
 public:
  Branching(const Network& network, const Options& options, const TreeParameters& parameters, Incumbent& incumbent,
            BestPlan& best, Deadline& deadline);

  /// From now on, the leaves offer the designs that they meet.
  void seek_designs() { seeks_designs_ = true; }
  /// Grows the tree while `goes_on` says so, given the share of the gap that the tree has closed.
  void run(const Relaxation& root, std::int64_t most_iterations, const std::function<bool(double)>& goes_on);

  /// What a design that is cheaper than the best can use, as far as the last tree's root has shown.
  [[nodiscard]] const Domain& domain() const { return tree_ ? tree_->domain() : network_.domain; }
  /// Whether the last tree ended because it could rise no further.
  [[nodiscard]] bool stuck() const { return stuck_; }
  /// Whether a tree has shown that there is no design. It has then kept its proof, whatever the options say.
  [[nodiscard]] bool proves_infeasibility() const { return proves_infeasibility_; }
  [[nodiscard]] std::int64_t iterations() const { return iterations_; }
  [[nodiscard]] const Activity& activity() const { return activity_; }
  /// Adds the best tree to the solution, if its bound is above the root's.
  void hand_over(std::optional<LowerBound> root_bound, Solution& solution);

 private:
  [[nodiscard]] double cutoff() const;
  [[nodiscard]] bool is_outgrown(const Relaxation& root) const;
  void plant(const Relaxation& root);
  /// One batch of leaves, with the designs that they meet.
  void grow();
  /// Keeps the tree's bound and proof if they are the best.
  void harvest();

  const Network& network_;
  const Options& options_;
  const TreeParameters& parameters_;
  Incumbent& incumbent_;
  BestPlan& best_;
  Deadline& deadline_;
  PseudoCosts pseudo_costs_;
  std::optional<Tree> tree_;
  std::vector<Cut> rule_rows_;  ///< Those that the earlier trees have missed.
  double first_bound_ = 0;      ///< The tree's, like the next.
  double first_cutoff_ = 0;
  std::optional<LowerBound> bound_;
  Certificate::Tree proof_;
  std::int64_t branchings_ = 0;
  std::int64_t iterations_ = 0;
  Activity activity_{"bound", "branching"};
  double reserved_ = 0;
  bool seeks_designs_ = false;
  bool stuck_ = false;
  bool proves_infeasibility_ = false;
};

}  // namespace ndcl

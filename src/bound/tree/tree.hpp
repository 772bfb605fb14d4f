#pragma once

#include <cstdint>
#include <map>
#include <memory>
#include <optional>
#include <vector>

#include "bound/relaxation/relaxation.hpp"
#include "bound/tree/pseudo_costs.hpp"
#include "ndcl/certificate.hpp"

namespace ndcl {

/// Best-first branching on links and on flows. Each leaf has a relaxation of its own, and the lowest is the bound.
class Tree {
 public:
  struct Limits {
    int width = 1;       ///< The leaves that are branched on at once, while they are few.
    bool proof = false;  ///< Whether to keep each leaf's multipliers.
    /// In bytes, for the leaves' relaxations. The highest leaves lose theirs, and start again from the root. It also
    /// limits the width. Four relaxations are held whatever their size.
    double memory = 128e6;
  };

  /// The root must come straight from an exact pass.
  Tree(const Relaxation& root, PseudoCosts& pseudo_costs, const Limits& limits, const TreeParameters& parameters,
       const Deadline& deadline);

  /// Branches on the lowest leaves below `cutoff`. False if the bound can rise no further.
  bool grow(double cutoff);

  [[nodiscard]] LowerBound bound() const { return nodes_[leaves_.begin()->second].bound; }
  [[nodiscard]] std::int64_t branchings() const { return std::ssize(nodes_) / 2; }
  [[nodiscard]] std::int64_t iterations() const { return iterations_; }
  /// The most iterations that one grow() takes.
  [[nodiscard]] std::int64_t most_iterations() const;
  /// The leaves that hold a relaxation.
  [[nodiscard]] std::int64_t held() const { return std::ssize(holding_); }

  [[nodiscard]] bool has_proof() const { return limits_.proof; }
  /// The multipliers that the proof holds.
  [[nodiscard]] std::int64_t proof_size() const { return proof_size_; }
  /// Whether they are so many that the tree grows no further, unless it drops them.
  [[nodiscard]] bool is_proof_full() const;
  void drop_proof();
  /// Needs has_proof().
  [[nodiscard]] Certificate::Tree proof() const;

 private:
  struct Node {
    LowerBound bound;
    std::shared_ptr<const Certificate::Leaf> prices{};  ///< Its own or an ancestor's; they prove `bound`.
    std::unique_ptr<Relaxation> relaxation{};
    int parent = -1;
    Side side{};          ///< Of its parent's split.
    int down_child = -1;  ///< The other one follows it.
    int refinements = 0;
  };
  /// The work on one leaf of a batch.
  struct Task {
    int node = 0;
    std::vector<Side> sides{};  ///< Those that its relaxation still lacks.
    int passes = 0;
    double step_share = 0;
    double allowed_loss = 0;
    std::optional<Candidate> made_by{};  ///< The split that has just made the leaf, if any.
  };

  [[nodiscard]] int width() const;
  /// From the root down to the node.
  [[nodiscard]] std::vector<Side> sides_of(int index) const;
  [[nodiscard]] std::optional<Candidate> choose_split(int index, double cutoff) const;
  void plan(int index, double cutoff, std::vector<Task>& tasks);
  void branch(int index, const Candidate& candidate, std::vector<Task>& tasks);
  std::int64_t solve_leaf(const Task& task, double cutoff);
  void add_leaf(int index);

  const Instance& instance_;
  const Relaxation root_;
  PseudoCosts& pseudo_costs_;
  Limits limits_;
  std::int64_t most_held_;
  const TreeParameters& parameters_;
  const Deadline& deadline_;
  std::vector<Node> nodes_;
  std::multimap<LowerBound, int> leaves_;
  std::multimap<LowerBound, int> holding_;  ///< The leaves that hold a relaxation.
  std::int64_t iterations_ = 0;
  std::int64_t proof_size_ = 0;
};

}  // namespace ndcl

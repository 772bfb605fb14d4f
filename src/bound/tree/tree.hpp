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

/// Best-first branching on links and on flows. The lowest leaf is the bound.
///
/// A leaf holds only what differs from the root: its branch, and the point at which its relaxation has stopped. A copy
/// of the root takes that in while the leaf is worked on.
class Tree {
 public:
  struct Limits {
    int width = 1;       ///< The leaves that are branched on at once, while they are few.
    bool proof = false;  ///< Whether to keep each leaf's multipliers.
    /// In bytes, for the leaves' points. The highest leaves lose theirs, and start again from the root. It also limits
    /// the width. The points of two batches are held whatever their size.
    double memory = 128e6;
  };

  /// The root must come straight from an exact pass, and stay as it is.
  Tree(const Relaxation& root, PseudoCosts& pseudo_costs, const Limits& limits, const TreeParameters& parameters,
       const Deadline& deadline);

  /// Branches on the lowest leaves below `cutoff`. False if the bound can rise no further.
  bool grow(double cutoff);

  [[nodiscard]] LowerBound bound() const { return nodes_[leaves_.begin()->second].bound; }
  [[nodiscard]] std::int64_t branchings() const { return std::ssize(nodes_) / 2; }
  [[nodiscard]] std::int64_t iterations() const { return iterations_; }
  /// The most iterations that one grow() takes.
  [[nodiscard]] std::int64_t most_iterations() const;
  /// By the leaves' points.
  [[nodiscard]] double held_bytes() const { return held_bytes_; }

  [[nodiscard]] bool has_proof() const { return limits_.proof; }
  /// The multipliers that the proof holds.
  [[nodiscard]] std::int64_t proof_size() const { return proof_size_; }
  /// Whether they are so many that the tree grows no further, unless it drops them.
  [[nodiscard]] bool is_proof_full() const;
  void drop_proof();
  /// Needs has_proof().
  [[nodiscard]] Certificate::Tree proof() const;

 private:
  struct Standing {
    [[nodiscard]] double bytes() const {
      return static_cast<double>(point.bytes() + sizeof(Candidate) * candidates.size());
    }

    DualPoint point;
    std::vector<Candidate> candidates;
  };
  struct Node {
    LowerBound bound;
    std::shared_ptr<const Certificate::Leaf> prices{};  ///< Its own or an ancestor's; they prove `bound`.
    std::shared_ptr<const Standing> standing{};         ///< Its parent's, until it is worked on.
    int parent = -1;
    Branch branch{};
    int down_child = -1;  ///< The other one follows it.
    int refinements = 0;
    double step_limit = 1;  ///< Against the root's.
  };
  /// The work on one leaf of a batch.
  struct Task {
    int node = 0;
    int passes = 0;
    double step_share = 0;
    double allowed_loss = 0;
    std::optional<Candidate> made_by{};  ///< The disjunction that has just made the leaf, if any.
  };

  [[nodiscard]] int width() const;
  /// From the root down to the node.
  [[nodiscard]] std::vector<Branch> branches_of(int index) const;
  [[nodiscard]] static std::shared_ptr<const Standing> standing_of(const DualState& state,
                                                                   const std::vector<Branch>& branches);
  void plan(int index, std::vector<Task>& tasks);
  void branch(int index, const Candidate& candidate, std::vector<Task>& tasks);
  std::int64_t solve_leaf(const Task& task, double cutoff);
  void add_leaf(int index);
  void release(std::multimap<LowerBound, int>::iterator holder);

  const Instance& instance_;
  const Relaxation& root_;
  PseudoCosts& pseudo_costs_;
  Limits limits_;
  int widest_;  ///< So that the copies of the root stay within the memory too.
  const TreeParameters& parameters_;
  const Deadline& deadline_;
  std::vector<Node> nodes_;
  std::multimap<LowerBound, int> leaves_;
  std::multimap<LowerBound, int> holding_;  ///< The leaves that hold a point.
  double held_bytes_ = 0;
  std::int64_t iterations_ = 0;
  std::int64_t proof_size_ = 0;
};

}  // namespace ndcl

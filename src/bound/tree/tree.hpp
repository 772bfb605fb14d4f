#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <vector>

#include "bound/relaxation/relaxation.hpp"
#include "bound/tree/fixing.hpp"
#include "bound/tree/pseudo_costs.hpp"
#include "graph/shortest_paths.hpp"
#include "ndcl/certificate.hpp"

namespace ndcl {

/// Best-first branching on links and on flows. The lowest leaf is the bound.
///
/// A leaf holds only what differs from the root: its branch, the links that it has closed, and the point at which its
/// relaxation has stopped. A copy of the root takes that in while the leaf is worked on.
class Tree {
 public:
  struct Limits {
    int width = 1;       ///< The leaves that are branched on at once, while they are few.
    bool proof = false;  ///< Whether to keep each leaf's multipliers.
    /// In bytes, for the leaves' points. The highest leaves lose theirs, and start again from the root. It also limits
    /// the width. The points of two batches are held whatever their size.
    double memory = 128e6;
  };

  /// Is shown a leaf's averaged flows as paths, which may overload links. Leaves call it side by side, each with a
  /// number of its own from 0 to below widest_batch().
  using Meets = std::function<void(int, const ByCommodity<Path>&)>;

  /// The root must come straight from an exact pass. The tree keeps a copy, without the links that no design below
  /// `cutoff` can use.
  Tree(const Relaxation& root, double cutoff, PseudoCosts& pseudo_costs, const Limits& limits,
       const TreeParameters& parameters, const Deadline& deadline);

  /// Branches on the lowest leaves below `cutoff`, which never rises. False if the bound can rise no further.
  bool grow(double cutoff, const Meets& meets = {});

  [[nodiscard]] LowerBound bound() const { return nodes_[leaves_.begin()->second].bound.at_most(fixed_bound_); }
  /// What a design below the first cutoff can use.
  [[nodiscard]] const Domain& domain() const { return root_.state().domain; }
  [[nodiscard]] int widest_batch() const { return 2 * widest_; }
  [[nodiscard]] std::int64_t branchings() const { return std::ssize(nodes_) / 2; }
  [[nodiscard]] std::int64_t iterations() const { return iterations_; }
  /// The most iterations that one grow() takes.
  [[nodiscard]] std::int64_t most_iterations() const;
  [[nodiscard]] const Relaxation& root() const { return root_; }
  /// The rows of rules that the pool lacks, and that leaves with nothing to branch on have broken. Only a tree with
  /// those in its root can get past such a leaf.
  [[nodiscard]] const std::vector<Cut>& missing_rows() const { return missing_rows_; }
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
  struct Closure {
    std::vector<LinkId> links;
    std::shared_ptr<const Certificate::Leaf> prices;  ///< They prove it.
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
    std::vector<Closure> closures{};
    double fixed_room = std::numeric_limits<double>::infinity();  ///< Below the cutoff, at the last fixing on its way.
  };
  /// The work on one leaf of a batch.
  struct Task {
    int node = 0;
    int passes = 0;
    double step_share = 0;
    double allowed_loss = 0;
    std::optional<Candidate> made_by{};  ///< The disjunction that has just made the leaf, if any.
    std::int64_t iterations = 0;
    bool has_recovered = true;  ///< Whether its last pass was back at the bound that it began with.
    double fixed_bound = std::numeric_limits<double>::infinity();  ///< That of its fixing.
    std::vector<Cut> broken_rows{};
  };

  [[nodiscard]] int width() const;
  /// From the root down to the node.
  [[nodiscard]] std::vector<Branch> branches_of(int index) const;
  /// By the node and its ancestors, but for the root.
  [[nodiscard]] std::vector<LinkId> closed_at(int index) const;
  [[nodiscard]] std::shared_ptr<const Standing> standing_of(const DualState& state, const std::vector<Branch>& branches,
                                                            const std::vector<LinkId>& closed) const;
  void plan(int index, std::vector<Task>& tasks);
  void branch(int index, const Candidate& candidate, std::vector<Task>& tasks);
  void solve_leaf(Task& task, double cutoff, const std::function<void(const ByCommodity<Path>&)>& meets);
  /// False if it ends the leaf.
  bool climb(Relaxation& relaxation, Task& task, double cutoff);
  Fixing fix(const Relaxation& relaxation, Node& node, double cutoff) const;
  void add_leaf(int index);
  void release(std::multimap<LowerBound, int>::iterator holder);

  const Instance& instance_;
  Relaxation root_;
  std::optional<Digraphs> graphs_;  ///< Of the root's domain, for the pricer.
  std::optional<Pricer> pricer_;
  PseudoCosts& pseudo_costs_;
  Limits limits_;
  int widest_;  ///< So that the copies of the root stay within the memory too.
  const TreeParameters& parameters_;
  const Deadline& deadline_;
  std::vector<Node> nodes_;
  std::vector<Cut> missing_rows_;
  std::multimap<LowerBound, int> leaves_;
  std::multimap<LowerBound, int> holding_;                        ///< The leaves that hold a point.
  double fixed_bound_ = std::numeric_limits<double>::infinity();  ///< The least of all fixings.
  double daring_ = 1;                                             ///< A factor on the new leaves' steps and losses.
  double held_bytes_ = 0;
  std::int64_t iterations_ = 0;
  std::int64_t proof_size_ = 0;
};

}  // namespace ndcl

#pragma once

#include <array>
#include <cstdint>
#include <map>
#include <memory>
#include <optional>
#include <vector>

#include "bound/relaxation.hpp"
#include "bound/split_scores.hpp"
#include "ndcl/certificate.hpp"

namespace ndcl {

/// Best-first branching on the units of arcs. Each leaf climbs a relaxation of its own, and the lowest is the bound.
class Tree {
 public:
  struct Limits {
    int width = 1;       ///< The leaves that are split at once.
    bool proof = false;  ///< Whether to keep each leaf's multipliers.
    double memory =
        128e6;  ///< For the leaves' relaxations. The highest leaves lose theirs, and start again from the root.
  };

  /// The root must come straight from an exact pass.
  Tree(const Network& network, const Relaxation& root, SplitScores& scores, const Limits& limits,
       const Deadline& deadline);

  /// Splits the lowest leaves below `cutoff`. False if the bound can rise no further.
  bool grow(double cutoff);

  [[nodiscard]] double bound() const { return open_.begin()->first; }
  [[nodiscard]] std::int64_t splits() const { return std::ssize(nodes_) / 2; }
  [[nodiscard]] std::int64_t iterations() const { return iterations_; }
  /// The most iterations that one grow() takes.
  [[nodiscard]] std::int64_t most_iterations() const;
  /// The multipliers that the proof holds.
  [[nodiscard]] std::int64_t proof_size() const { return proof_size_; }
  /// Needs Limits::proof.
  [[nodiscard]] Certificate::Tree proof() const;

 private:
  struct Node {
    int parent = -1;
    int arc = -1;  ///< The arc whose range is narrower than in the parent.
    UnitRange range{};
    int lower_child = -1;  ///< The upper one follows it.
    int refinements = 0;
    double bound = 0;
    std::unique_ptr<Relaxation> relaxation{};
    std::shared_ptr<const Certificate::Leaf> prices{};  ///< Its own or an ancestor's; they prove `bound`.
  };
  /// One climb of a batch.
  struct Task {
    int node = 0;
    int rounds = 0;
    double heat = 0;
    bool roaming = true;
    double distance = 0;  ///< How far a split has moved the arc's units; 0 if the climb follows none.
    int side = 0;
  };

  void plan(int index, std::vector<Task>& tasks);
  std::int64_t climb(const Task& task, double cutoff);
  void open(int index);

  const Network& network_;
  const Relaxation root_;
  SplitScores& scores_;
  Limits limits_;
  const Deadline& deadline_;
  std::vector<Node> nodes_;
  std::multimap<double, int> open_;     ///< The leaves by their bounds.
  std::multimap<double, int> holding_;  ///< Those that hold a relaxation.
  std::int64_t iterations_ = 0;
  std::int64_t proof_size_ = 0;
};

}  // namespace ndcl

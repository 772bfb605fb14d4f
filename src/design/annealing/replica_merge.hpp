#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "design/routing/move_log.hpp"
#include "design/routing/trial.hpp"

namespace ndcl {

/// Brings one worker's replica of a routing to the state that all replicas share, after each has made its own moves.
///
/// A move is *contested* if it shares a link, a commodity or a tree's node with a move of an earlier worker, or with a
/// contested one. The others commute, so they stand. Contested moves are taken back and judged again, in one order for
/// all.
class ReplicaMerge {
 public:
  explicit ReplicaMerge(const Network& network);

  /// The trial's routing must be the last common state, changed by `logs[own]`.
  void merge(std::span<const MoveLog* const> logs, int own, Trial& trial);

 private:
  struct Logged {
    int worker = 0;
    const MoveLog::Entry* entry = nullptr;
  };

  /// Marks what the move touches, and tells whether it is contested.
  bool claim(const MoveLog& log, const MoveLog::Entry& entry, std::uint32_t worker_mark);

  const Network& network_;
  /// Each merge has its own marks: `first_mark_` for what is contested, and then one for each worker.
  std::uint32_t first_mark_ = 1;
  ByLink<std::uint32_t> link_marks_;
  ByCommodity<std::uint32_t> commodity_marks_;
  std::vector<std::uint32_t> tree_marks_;  ///< By a hash of the tree and the node.
  std::vector<Logged> standing_;
  std::vector<Logged> contested_;
};

}  // namespace ndcl

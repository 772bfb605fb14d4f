#pragma once

#include <vector>

#include "design/heuristics/beliefs.hpp"
#include "design/heuristics/dive.hpp"
#include "design/heuristics/greedy.hpp"
#include "design/heuristics/polishing.hpp"
#include "design/heuristics/repair.hpp"
#include "design/heuristics/rerouting.hpp"
#include "design/heuristics/subtrees.hpp"
#include "design/heuristics/warm.hpp"

namespace ndcl {

/// All heuristics, with their tuning constants.
struct Portfolio {
  heuristics::RepairPaths repair{};
  heuristics::Greedy greedy{};
  heuristics::Warm warm{};
  heuristics::Subtrees subtrees{};
  heuristics::Beliefs beliefs{};
  heuristics::Dive dive{};
  heuristics::Rerouting rerouting{};
  heuristics::Polishing polishing{};

  /// In the order in which those of one role run.
  [[nodiscard]] std::vector<const Heuristic*> all() const {
    return {&repair, &greedy, &warm, &subtrees, &beliefs, &dive, &rerouting, &polishing};
  }
};

}  // namespace ndcl

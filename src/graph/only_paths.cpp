#include "graph/only_paths.hpp"

#include <utility>

namespace ndcl {

// Any other path leaves this one somewhere, and comes back to it further on.
bool are_only_paths(const Network& network, const std::vector<std::vector<int>>& paths, const Deadline& deadline) {
  std::vector<int> ahead_for(network.node_count, -1);  // The last commodity for which the node lay further on,
  std::vector<int> seen_by(network.node_count, -1);    // and the last one that has searched from it.
  std::vector<int> pending;
  for (const int commodity : network.starting.all()) {
    if (deadline.passed()) return false;
    for (const int step : paths[commodity]) ahead_for[network.arcs[step].head] = commodity;
    for (const int step : paths[commodity]) {
      const int start = network.arcs[step].tail;
      ahead_for[start] = -1;
      seen_by[start] = commodity;
      for (pending.assign(1, start); !pending.empty();) {
        const int node = pending.back();
        pending.pop_back();
        for (const int index : network.leaving[node]) {
          const NetworkArc& arc = network.arcs[index];
          if (index == step || !arc.useful || arc.width < network.commodities[commodity].demand) continue;
          if (ahead_for[arc.head] == commodity) return false;
          if (std::exchange(seen_by[arc.head], commodity) != commodity) pending.push_back(arc.head);
        }
      }
    }
  }
  return true;
}

}  // namespace ndcl

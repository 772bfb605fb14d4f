#include "graph/fans.hpp"

#include <algorithm>

#include "runtime/parallel.hpp"

namespace ndcl {

Fans::Fans(const Digraph& graph, const ByArc<double>& least_rates) : graph_(&graph) {
  const double mean = static_cast<double>(graph.arcs().size()) / graph.node_count();
  std::vector<NodeId> nodes;
  for (const NodeId node : IndexRange<NodeId>{0, graph.node_count()}) {
    if (is_fan(graph.degree(node), mean)) nodes.push_back(node);
  }
  if (nodes.empty()) return;
  places_.assign(graph.node_count(), -1);
  ByNode<double> onward(graph.node_count(), unreachable);
  for (const NodeId node : onward.ids()) {
    for (const int position : graph.positions_from(node))
      onward[node] = std::min(onward[node], least_rates[graph.arcs()[position]]);
  }
  fans_.resize(nodes.size());
  run_tasks(static_cast<int>(nodes.size()), [&](int place) {
    places_[nodes[place]] = place;
    Fan& fan = fans_[place];
    for (const int position : graph.positions_from(nodes[place])) {
      fan.by_detour.push_back({least_rates[graph.arcs()[position]] + onward[graph.target(position)], position});
      fan.by_head.push_back(position);
    }
    std::ranges::stable_sort(fan.by_detour, {}, &Spoke::detour);
    std::ranges::stable_sort(fan.by_head, {}, [&](int position) { return graph.target(position); });
  });
}

std::span<const int> Fans::between(NodeId node, NodeId head) const {
  // Clang 14 cannot compile the subrange that equal_range returns.
  const std::vector<int>& positions = fans_[places_[node]].by_head;
  const auto head_of = [&](int position) { return graph_->target(position); };
  return {std::ranges::lower_bound(positions, head, {}, head_of),
          std::ranges::upper_bound(positions, head, {}, head_of)};
}

}  // namespace ndcl

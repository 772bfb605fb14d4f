#include "graph/landmarks.hpp"

#include <cmath>

#include "graph/shortest_paths.hpp"
#include "runtime/parallel.hpp"

namespace ndcl {

std::vector<NodeId> Landmarks::choose(const Digraphs& graphs, const ByArc<double>& lengths, const Deadline& deadline) {
  std::vector<NodeId> nodes;
  if (graphs.forward.arcs().empty()) return nodes;
  std::vector<double> arranged;
  graphs.forward.arrange(lengths, arranged);
  ShortestPaths<ListedLength> search(graphs.forward);
  search.length().lengths = arranged.data();
  const auto& graph = graphs.forward.graph();
  NodeId next(lemon::StaticDigraph::index(graph.source(lemon::StaticDigraph::arc(graph.arcNum() / 2))));
  ByNode<double> nearest(graphs.forward.node_count(), -1);  // -1: not reached yet
  while (std::ssize(nodes) < count && !deadline.passed()) {
    search.settle_all(next);
    for (const NodeId node : search.settled()) {
      nearest[node] = nearest[node] < 0 || nodes.size() == 1 ? search.distance(node)
                                                             : std::min(nearest[node], search.distance(node));
    }
    next = NodeId(static_cast<int>(std::max_element(nearest.begin(), nearest.end()) - nearest.begin()));
    nodes.push_back(next);
  }
  return nodes;
}

void Landmarks::measure(const Digraphs& graphs, const std::vector<NodeId>& nodes, const ByArc<double>& lengths,
                        const Deadline& deadline) {
  constexpr double most_steps = 0x1p23;  // Differences of these are exact in a float.
  const int node_count = graphs.forward.node_count();
  rows_.assign(node_count, Row{});
  if (nodes.empty()) return;

  // The step makes a typical arc 256 steps long. Distances beyond the range are capped, which keeps them consistent.
  double logarithms = 0;
  int positive = 0;
  for (const ArcId arc : graphs.forward.arcs()) {
    if (lengths[arc] <= 0 || lengths[arc] == unreachable) continue;
    logarithms += std::ilogb(lengths[arc]);
    ++positive;
  }
  step_ = std::ldexp(1.0, std::max(-1000, static_cast<int>(logarithms / std::max(1, positive)) - 8));
  std::array<std::vector<double>, 2> steps;
  graphs.backward.arrange(lengths, steps[0]);
  graphs.forward.arrange(lengths, steps[1]);
  for (std::vector<double>& side : steps) {
    for (double& length : side) length = static_cast<int>(std::min(most_steps, length / step_));
  }

  std::vector<ByNode<float>> columns(2 * nodes.size());
  run_tasks(static_cast<int>(columns.size()), [&](int column) {
    if (deadline.passed()) return;
    const int side = column % 2;
    ShortestPaths<ListedLength> search(side == 0 ? graphs.backward : graphs.forward);
    search.length().lengths = steps[side].data();
    search.settle_all(nodes[column / 2]);
    const double sign = side == 0 ? 1 : -1;
    columns[column].assign(node_count, static_cast<float>(sign * most_steps));
    for (const NodeId node : search.settled()) {
      columns[column][node] = static_cast<float>(sign * std::min(most_steps, search.distance(node)));
    }
  });
  for_blocks(node_count, block_count(node_count, 40.0 * node_count), [&](int begin, int end, int /*block*/) {
    for (std::size_t column = 0; column < columns.size(); ++column) {
      if (columns[column].empty()) continue;
      for (const NodeId node : IndexRange<NodeId>{begin, end}) rows_[node].steps[column] = columns[column][node];
    }
  });
}

}  // namespace ndcl

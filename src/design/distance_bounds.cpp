#include "design/distance_bounds.hpp"

#include "graph/shortest_paths.hpp"
#include "runtime/parallel.hpp"

namespace ndcl {

DistanceBounds::DistanceBounds(const Digraphs& graphs, const Network& network, const Deadline& deadline)
    : nodes_(graphs.forward.node_count()) {
  std::vector<double> lengths;
  lengths.reserve(network.arcs.size());
  for (const NetworkArc& arc : network.arcs) lengths.push_back(arc.unit_cost);
  const double table_work = nodes_ * (50.0 * nodes_ + 5.0 * static_cast<double>(graphs.forward.arcs().size()));
  if (table_work > 6e7) {
    landmarks_.measure(graphs, Landmarks::choose(graphs, lengths, deadline), lengths, deadline);
    return;
  }
  std::vector<double> arranged;
  graphs.backward.arrange(lengths, arranged);
  table_.resize(static_cast<std::size_t>(nodes_) * nodes_);
  for_blocks(nodes_, block_count(nodes_, table_work / 8), [&](int begin, int end, int /*block*/) {
    ShortestPaths<ListedLength> search(graphs.backward);
    search.length().lengths = arranged.data();
    for (int target = begin; target < end && !deadline.passed(); ++target) {
      search.settle_all(target);
      float* const row = table_.data() + static_cast<std::ptrdiff_t>(target) * nodes_;
      std::fill_n(row, nodes_, std::numeric_limits<float>::infinity());
      for (const int node : search.settled()) row[node] = static_cast<float>(search.distance(node));
    }
  });
}

}  // namespace ndcl

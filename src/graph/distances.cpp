#include "graph/distances.hpp"

#include <algorithm>
#include <limits>

#include "graph/shortest_paths.hpp"
#include "runtime/parallel.hpp"

namespace ndcl {
namespace {

constexpr double most_table_work = 6e7;  // In nanoseconds. A larger table would hold up the first design.

}  // namespace

Distances::Distances(const Digraphs& graphs, const ByArc<double>& lengths, bool reversed, const Deadline& deadline)
    : reversed_(reversed) {
  if (std::ranges::all_of(lengths, [](double length) { return length == 0; })) return;
  nodes_ = graphs.forward.node_count();
  const int rows = graphs.public_nodes;
  const double table_work = rows * (50.0 * nodes_ + 5.0 * static_cast<double>(graphs.forward.arcs().size()));
  if (table_work > most_table_work) {
    has_landmarks_ = true;
    landmarks_.measure(graphs, Landmarks::choose(graphs, lengths, deadline), lengths, deadline);
    return;
  }
  std::vector<double> arranged;
  const Digraph& from_target = reversed ? graphs.forward : graphs.backward;
  from_target.arrange(lengths, arranged);
  tabled_ = rows;
  table_.resize(static_cast<std::size_t>(rows) * nodes_);
  for_blocks(rows, block_count(rows, table_work / 8), [&](int begin, int end, int /*block*/) {
    ShortestPaths<ListedLength> search(from_target);
    search.length().lengths = arranged.data();
    for (int target = begin; target < end && !deadline.passed(); ++target) {
      search.settle_all(NodeId(target));
      float* const row = table_.data() + static_cast<std::ptrdiff_t>(target) * nodes_;
      std::fill_n(row, nodes_, std::numeric_limits<float>::infinity());
      for (const NodeId node : search.settled()) row[node.number()] = static_cast<float>(search.distance(node));
    }
  });
}

Distances::Distances(const Distances& whole, const ByNode<NodeId>& nodes)
    : nodes_(static_cast<int>(nodes.size())), has_landmarks_(whole.has_landmarks_), reversed_(whole.reversed_) {
  if (has_landmarks_) landmarks_ = whole.landmarks_.among(nodes);
  for (; tabled_ < nodes_ && nodes[NodeId(tabled_)].number() < whole.tabled_; ++tabled_) {
    const auto towards = whole.towards(nodes[NodeId(tabled_)]);
    for (const NodeId from : nodes) table_.push_back(towards(from));
  }
}

}  // namespace ndcl

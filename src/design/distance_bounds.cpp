#include "design/distance_bounds.hpp"

#include "graph/shortest_paths.hpp"
#include "runtime/parallel.hpp"

namespace ndcl {
namespace {

constexpr double most_table_work = 6e7;  // In nanoseconds. A larger table would hold up the first design.

}  // namespace

double capacity_rate(const Link& link, Load total_demand) {
  if (link.capacity == 0 || link.capacity >= total_demand) return 0;
  return link.fixed_cost * (1 / static_cast<double>(link.capacity) - 1 / static_cast<double>(total_demand));
}

Load total_demand(const Network& network) {
  Load total = 0;
  for (const NetworkCommodity& commodity : network.commodities) total += commodity.total_demand();
  return total;
}

Distances::Distances(const Digraphs& graphs, const ByArc<double>& lengths, bool reversed, const Deadline& deadline)
    : reversed_(reversed) {
  if (std::ranges::all_of(lengths, [](double length) { return length == 0; })) return;
  nodes_ = graphs.forward.node_count();
  const double table_work = nodes_ * (50.0 * nodes_ + 5.0 * static_cast<double>(graphs.forward.arcs().size()));
  if (table_work > most_table_work) {
    landmarks_.measure(graphs, Landmarks::choose(graphs, lengths, deadline), lengths, deadline);
    return;
  }
  std::vector<double> arranged;
  const Digraph& from_target = reversed ? graphs.forward : graphs.backward;
  from_target.arrange(lengths, arranged);
  table_.resize(static_cast<std::size_t>(nodes_) * nodes_);
  for_blocks(nodes_, block_count(nodes_, table_work / 8), [&](int begin, int end, int /*block*/) {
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

DistanceBounds::DistanceBounds(const Digraphs& graphs, const Network& stated, bool reversed, const Deadline& deadline) {
  ByArc<double> lengths;
  lengths.reserve(stated.arcs.size());
  for (const NetworkArc& arc : stated.arcs) lengths.push_back(arc.unit_cost);
  routing_ = Distances(graphs, lengths, reversed, deadline);
  const Load total = total_demand(stated);
  for (const ArcId arc : lengths.ids()) lengths[arc] = capacity_rate(stated.link_of(arc), total);
  building_ = Distances(graphs, lengths, reversed, deadline);
}

}  // namespace ndcl

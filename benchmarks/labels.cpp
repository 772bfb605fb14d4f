// Times the engine's search for a path within limits beside Boost's r_c_shortest_paths, as a row of a Markdown table.
// Both get the same lengths, the same estimates for A* and the same pruning, and must find equally short paths.
#include <fmt/format.h>

#include <boost/graph/compressed_sparse_row_graph.hpp>
#include <boost/graph/iteration_macros.hpp>
#include <boost/graph/r_c_shortest_paths.hpp>
#include <cmath>
#include <limits>
#include <vector>

#include "graph/limits/label_search.hpp"
#include "graph/limits/transit_bounds.hpp"
#include "graph/shortest_paths.hpp"
#include "ndcl/errors.hpp"
#include "ndcl/io.hpp"

namespace ndcl {
namespace {

struct Edge {
  ArcId arc;
};
using Graph = boost::compressed_sparse_row_graph<boost::directedS, boost::no_property, Edge>;

struct BoostLabel {
  Transit left;
  double cost = 0;
  double estimate = 0;

  bool operator<(const BoostLabel& other) const { return estimate < other.estimate; }
  bool operator==(const BoostLabel&) const = default;
};

struct Searches {
  [[nodiscard]] double by_engine(CommodityId id) {
    const NetworkCommodity& commodity = network.commodities[id];
    const auto can_arrive = network.transit_bounds->towards(commodity.destination, false);
    labels.start(network.node_count, commodity.origin.number(), commodity.destination.number(), network.limits[id]);
    double best = unreachable;
    while (labels.advance(best)) {
      const LabelSearch::Label label = labels.current();
      for (const ArcId arc : network.leaving[NodeId(label.node)]) {
        const NodeId head = network.arcs[arc].head;
        const double cost = label.cost + lengths[arc];
        const double estimate = cost + distances.between(head, commodity.destination);
        const Transit left = label.left - network.transits[arc].counted_by(network.limits[id]);
        if (estimate < best && can_arrive(head, left) &&
            labels.extend(arc.number(), head.number(), cost, left, estimate))
          best = cost;
      }
    }
    return best;
  }

  [[nodiscard]] double by_boost(CommodityId id) const {
    const NetworkCommodity& commodity = network.commodities[id];
    const auto can_arrive = network.transit_bounds->towards(commodity.destination, false);
    double best = unreachable;
    const auto extend = [&](const Graph& /*graph*/, BoostLabel& next, const BoostLabel& last,
                            Graph::edge_descriptor edge) {
      const ArcId arc = graph[edge].arc;
      const NodeId head = network.arcs[arc].head;
      next = {last.left - network.transits[arc].counted_by(network.limits[id]), last.cost + lengths[arc]};
      next.estimate = next.cost + distances.between(head, commodity.destination);
      if (next.estimate >= best || !can_arrive(head, next.left)) return false;
      if (head == commodity.destination) best = next.cost;
      return true;
    };
    const auto dominates = [](const BoostLabel& one, const BoostLabel& other) {
      return one.cost <= other.cost && other.left.fits_in(one.left);
    };
    std::vector<Graph::edge_descriptor> path;
    BoostLabel last;
    boost::r_c_shortest_paths(graph, get(boost::vertex_index, graph), get(boost::edge_index, graph),
                              commodity.origin.number(), commodity.destination.number(), path, last,
                              BoostLabel{network.limits[id]}, extend, dominates);
    return best;
  }

  const Network& network;
  const Graph& graph;
  const ByArc<double>& lengths;
  const Distances& distances;
  LabelSearch labels{};
};

void print_times(const std::filesystem::path& file) {
  const Instance instance = read_instance(file);
  const Network network(instance);
  if (!network.has_limits()) throw InputError(file.string() + " has no limits");
  ByArc<double> lengths;
  for (const ArcId arc : network.arcs.ids()) lengths.push_back(network.full_rate(arc));
  std::vector<std::pair<std::size_t, std::size_t>> ends;
  std::vector<Edge> edges;
  for (const ArcId arc : network.leaving.all()) {
    ends.emplace_back(network.arcs[arc].tail.number(), network.arcs[arc].head.number());
    edges.push_back({arc});
  }
  const Graph graph(boost::edges_are_sorted, ends.begin(), ends.end(), edges.begin(), network.node_count);
  const Distances distances(Digraphs(network), lengths, false, Deadline());
  Searches searches{network, graph, lengths, distances};
  double own_total = 0;
  double boost_total = 0;
  const Deadline clock;
  for (const CommodityId id : network.starting.all()) own_total += searches.by_engine(id);
  const double own = clock.seconds();
  for (const CommodityId id : network.starting.all()) boost_total += searches.by_boost(id);
  const double boosts = clock.seconds() - own;
  if (!(std::abs(own_total - boost_total) <= 1e-6 * own_total)) throw InternalError("the two searches disagree");
  const double to_microseconds = 1e6 / static_cast<double>(network.starting.all().size());
  fmt::print("| {} | {:.1f} | {:.1f} | {:.1f} |\n", file.stem().string(), own * to_microseconds,
             boosts * to_microseconds, boosts / own);
}

}  // namespace
}  // namespace ndcl

int main(int argc, char** argv) try {
  if (argc < 2) throw ndcl::InputError("usage: ndcl_labels INSTANCE...");
  fmt::print("| instance | the engine's search, µs | Boost's, µs | ratio |\n|---|--:|--:|--:|\n");
  for (int index = 1; index < argc; ++index) ndcl::print_times(argv[index]);
} catch (const std::exception& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 2;
}

#include "graph/minimum_cut.hpp"

#include <boost/graph/adjacency_list.hpp>
#include <boost/graph/edmonds_karp_max_flow.hpp>

#include <cstdint>

namespace ndcl {
namespace {

using Edge = boost::adjacency_list_traits<boost::vecS, boost::vecS, boost::directedS>::edge_descriptor;

struct Pipe {
  std::int64_t capacity = 0;
  std::int64_t residual = 0;
  Edge reverse{};
};

using PipeGraph = boost::adjacency_list<boost::vecS, boost::vecS, boost::directedS, boost::no_property, Pipe>;

}  // namespace

std::vector<int> minimum_cut(int nodes, const std::vector<WeightedArc>& arcs, int source, int sink) {
  PipeGraph graph(nodes);
  for (const WeightedArc& arc : arcs) {
    const Edge forward = boost::add_edge(arc.tail, arc.head, Pipe{.capacity = arc.weight}, graph).first;
    const Edge backward = boost::add_edge(arc.head, arc.tail, Pipe{.reverse = forward}, graph).first;
    graph[forward].reverse = backward;
  }
  std::vector<boost::default_color_type> colours(nodes);
  std::vector<Edge> predecessors(nodes);
  boost::edmonds_karp_max_flow(graph, source, sink, boost::get(&Pipe::capacity, graph),
                               boost::get(&Pipe::residual, graph), boost::get(&Pipe::reverse, graph), colours.data(),
                               predecessors.data());
  std::vector<int> side;  // The last search for an augmenting path coloured what the source still reaches.
  for (int node = 0; node < nodes; ++node) {
    if (colours[node] != boost::white_color) side.push_back(node);
  }
  return side;
}

}  // namespace ndcl

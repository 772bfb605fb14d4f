#include "graph/limits/transit_bounds.hpp"

#include <algorithm>

#include "graph/shortest_paths.hpp"

namespace ndcl {
namespace {

constexpr Wide most_steps = Wide{1} << 22;  // In a limit. A float holds the sum of two such numbers.

}  // namespace

TransitBounds::TransitBounds(const Network& network) {
  const Rewriting& rewriting = *network.rewriting;
  for (const NodeId node : network.nodes()) public_nodes_.push_back(node);
  for (int node = rewriting.first_private_node(); node < network.node_count; ++node) {
    const NetworkArc& access = network.arcs[ArcId(rewriting.arc_for(rewriting.node_part(node).value()))];
    public_nodes_[NodeId(node)] = access.tail == NodeId(node) ? access.head : access.tail;
  }
  bool limits_hops = false;
  Wide longest = -1;
  for (const Transit limits : network.limits) {
    limits_hops = limits_hops || limits.limits_hops();
    if (limits.limits_time()) longest = std::max(longest, limits.time());
  }
  while ((longest >> step_bits_) > most_steps) ++step_bits_;

  const Digraphs graphs(network);
  const auto measure = [&](const auto& length_of) {
    ByArc<double> lengths;
    for (const Transit transit : network.transits) lengths.push_back(static_cast<double>(length_of(transit)));
    return Distances(graphs, lengths, false, Deadline());
  };
  if (limits_hops) hops_ = measure([](Transit transit) { return transit.hops(); });
  if (longest >= 0)
    steps_ = measure([&](Transit transit) { return std::min(2 * most_steps, transit.time() >> step_bits_); });
}

bool TransitBounds::can_pass(NodeId origin, NodeId tail, NodeId head, NodeId destination, Transit left) const {
  const auto around = [&](const Distances& distances) {
    return distances.between(public_node(origin), public_node(tail)) +
           distances.between(public_node(head), public_node(destination));
  };
  return !left.is_overdrawn() && suffices(left, around(hops_), around(steps_));
}

}  // namespace ndcl

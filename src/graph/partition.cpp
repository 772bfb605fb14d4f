#include "graph/partition.hpp"

#include <algorithm>
#include <span>

namespace ndcl {
namespace {

class Bisection {
 public:
  Bisection(const Network& network, const ByNode<double>& weights, Random& random)
      : network_(network), weights_(weights), random_(random), parts_(network.node_count), hops_(network.node_count) {}

  /// Gives the nodes, which are all in the part `first`, to that and the next parts.
  // NOLINTNEXTLINE(misc-no-recursion): the depth is the logarithm of the count.
  void divide(std::span<NodeId> nodes, int first, int count) {
    if (count == 1 || nodes.size() < 2) return;
    // The nodes that are nearer to one node than to another by some margin lie behind a fairly straight border.
    const NodeId far = measure_hops(nodes, nodes[random_.below(std::ssize(nodes))]);
    std::vector<std::pair<int, NodeId>> order;
    for (const NodeId node : nodes) order.emplace_back(hops_[node], node);
    measure_hops(nodes, far);
    double weight = 0;
    for (auto& [key, node] : order) {
      key -= hops_[node];
      weight += weights_[node];
    }
    std::ranges::stable_sort(order, {}, &std::pair<int, NodeId>::first);
    // Uneven halves keep the first border from always passing the middle.
    const int near_count = std::clamp(count / 3 + random_.below(count - 2 * (count / 3) + 1), 1, count - 1);
    double left = weight * near_count / count;
    std::size_t near_size = 0;
    for (std::size_t at = 0; at < order.size(); ++at) {
      nodes[at] = order[at].second;
      parts_[nodes[at]] = left > 0 ? first : first + near_count;
      near_size += left > 0 ? 1 : 0;
      left -= weights_[nodes[at]];
    }
    divide(nodes.first(near_size), first, near_count);
    divide(nodes.subspan(near_size), first + near_count, count - near_count);
  }

  [[nodiscard]] const ByNode<int>& parts() const { return parts_; }

 private:
  /// Breadth first within the source's part, over arcs in either direction. Returns the furthest node.
  NodeId measure_hops(std::span<const NodeId> nodes, NodeId source) {
    for (const NodeId node : nodes) hops_[node] = network_.node_count;
    hops_[source] = 0;
    queue_.assign(1, source);
    for (std::size_t next = 0; next < queue_.size(); ++next) {
      const NodeId node = queue_[next];
      for (const bool reversed : {false, true}) {
        for (const ArcId arc : network_.arcs_from(node, reversed)) {
          const NodeId other = network_.arcs[arc].to(reversed);
          if (parts_[other] != parts_[node] || hops_[other] < network_.node_count) continue;
          hops_[other] = hops_[node] + 1;
          queue_.push_back(other);
        }
      }
    }
    return queue_.back();
  }

  const Network& network_;
  const ByNode<double>& weights_;
  Random& random_;
  ByNode<int> parts_;
  ByNode<int> hops_;
  std::vector<NodeId> queue_;
};

}  // namespace

Partition::Partition(const Network& network, const ByNode<double>& weights, int count, Random& random) : parts(count) {
  std::vector<NodeId> nodes;
  for (const NodeId node : network.nodes()) nodes.push_back(node);
  Bisection bisection(network, weights, random);
  bisection.divide(nodes, 0, count);
  const ByNode<int>& part_of_node = bisection.parts();
  for (const NodeId node : network.nodes()) {
    ByNode<NodeId>& own = parts[part_of_node[node]].nodes;
    local_nodes.push_back(NodeId(static_cast<int>(own.size())));
    own.push_back(node);
  }
  for (const ArcId id : network.arcs.ids()) {
    const NetworkArc& arc = network.arcs[id];
    const bool is_inside = part_of_node[arc.tail] == part_of_node[arc.head];
    Excerpt& part = parts[part_of_node[arc.tail]];
    part_of.push_back(is_inside ? part_of_node[arc.tail] : -1);
    local_arcs.push_back(is_inside ? ArcId(static_cast<int>(part.arcs.size())) : ArcId());
    if (is_inside) part.arcs.push_back(id);
    if (is_inside && id == forward_arc(arc.link)) part.links.push_back(arc.link);
  }
}

}  // namespace ndcl

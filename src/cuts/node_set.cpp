#include "cuts/node_set.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

namespace ndcl {
namespace {

constexpr int most_draws = 20;  // For one step. Deep inside a set, no neighbour is outside.

}  // namespace

NodeSet::NodeSet(const FractionalPoint& point)
    : point_(point),
      network_(point.network()),
      parts_(network_.node_count, network_.node_count,
             [&](NodeId node) { return NodeId(network_.rewriting->stated_node(node.number())); }),
      inside_(network_.node_count) {}

void NodeSet::assign(std::span<const NodeId> nodes, bool both_ways) {
  border_.both_ways = both_ways;
  for (const NodeId node : nodes_) inside_[node] = 0;
  nodes_.clear();
  crossing_ = {};
  digest_ = 0;
  size_ = 0;
  for (const NodeId node : nodes) toggle(node);
}

void NodeSet::assign_node(NodeId node, bool both_ways) {
  assign({}, both_ways);
  toggle_parts(node);
}

void NodeSet::toggle_parts(NodeId node) {
  toggled_.clear();
  std::ranges::copy_if(parts_[NodeId(network_.rewriting->stated_node(node.number()))], std::back_inserter(toggled_),
                       [&](NodeId part) { return inside_[part] == inside_[node]; });
  for (const NodeId part : toggled_) toggle(part);
}

void NodeSet::toggle(NodeId node) {
  const double sign = inside_[node] != 0 ? -1 : 1;
  for (const bool outwards : {true, false}) {
    // What joins the node to the outside starts to cross; what joins it to the inside stops crossing the other way.
    const auto side = [&](NodeId other) -> std::pair<Crossing&, double> {
      const bool internal = inside_[other] != 0;
      return {crossing_[outwards == internal ? 1 : 0], internal ? -sign : sign};
    };
    const std::span<const ArcId> arcs = point_.built_from(node, !outwards);
    for (const ArcId id : arcs) {
      const NetworkArc& arc = network_.arcs[id];
      if (arc.tail == arc.head) continue;
      const auto [crossing, change] = side(arc.to(!outwards));
      const Link& link = network_.links[arc.link];
      const double share = border_.both_ways && link.is_shared() ? change / 2 : change;
      crossing.units += share * point_.units_under(id);
      crossing.capacity += share * point_.capacity_under(id);
      crossing.demand -= share * static_cast<double>(link.existing());
      crossing.existing += share * static_cast<double>(link.existing());
    }
    const std::span<const CommodityId> commodities = network_.commodities_from(node, !outwards);
    for (const CommodityId id : commodities) {
      const NetworkCommodity& commodity = network_.commodities[id];
      const auto [crossing, change] = side(commodity.to(!outwards));
      crossing.demand += change * static_cast<double>(commodity.total_demand());
    }
    work_ += 20 + 4.0 * static_cast<double>(arcs.size() + commodities.size());
  }
  inside_[node] ^= 1;
  digest_ ^= Random::mix(node.number() + 1);
  if (node.number() < network_.stated().node_count()) size_ += static_cast<int>(sign);
  if (sign > 0) nodes_.push_back(node);
  if (sign < 0) std::erase(nodes_, node);
}

double NodeSet::slack(bool reversed) const {
  const auto& [out, in] = crossing_;
  const Crossing crossing = border_.both_ways ? Crossing{out.units + in.units, out.capacity + in.capacity,
                                                         out.demand + in.demand, out.existing + in.existing}
                                              : crossing_[reversed ? 1 : 0];
  // Where the existing capacity is enough, the border with less to spare is nearer to one that is short.
  if (crossing.demand < -0.5) return 1 + crossing.units - crossing.demand / (crossing.existing + 1);
  if (crossing.demand < 0.5 || crossing.units < 1e-3 || crossing.capacity <= 0) return 1e9;
  return crossing.units - std::ceil(crossing.demand * crossing.units / crossing.capacity - 1e-6);
}

NodeId NodeSet::random_neighbour(NodeId node, Random& random) const {
  const std::span<const ArcId> leaving = point_.built_from(node, false);
  const std::span<const ArcId> entering = point_.built_from(node, true);
  if (leaving.empty() && entering.empty()) return node;
  const int pick = random.below(std::ssize(leaving) + std::ssize(entering));
  return pick < std::ssize(leaving) ? network_.arcs[leaving[pick]].head
                                    : network_.arcs[entering[pick - leaving.size()]].tail;
}

bool NodeSet::step(Random& random, bool reversed, double drop_chance, int most_candidates) {
  const bool drop = size_ > 1 && random.chance(drop_chance);
  NodeId best;
  double least = std::numeric_limits<double>::infinity();
  for (int tries = 0, left = 1 + random.below(most_candidates); tries < most_draws && left > 0; ++tries) {
    const NodeId node = drop ? random.pick(nodes_) : random_neighbour(random.pick(nodes_), random);
    if (!drop && inside_[node] != 0) continue;
    --left;
    toggle_parts(node);
    if (slack(reversed) < least) {
      least = slack(reversed);
      best = node;
    }
    for (const NodeId part : toggled_) toggle(part);
  }
  if (best.exists()) toggle_parts(best);
  return best.exists();
}

const Border& NodeSet::border(bool reversed) {
  const bool both_ways = border_.both_ways;
  reversed = reversed && !both_ways;
  border_.nodes = nodes_;
  border_.reversed = reversed;
  border_.leaving.clear();
  border_.returning.clear();
  border_.commodities.clear();
  border_.demand = 0;
  for (const NodeId node : nodes_) {
    for (const bool outwards : {true, false}) {
      for (const ArcId arc : point_.built_from(node, !outwards)) {
        if (inside_[network_.arcs[arc].to(!outwards)] != 0) continue;
        if (both_ways && !outwards && network_.link_of(arc).is_shared()) continue;
        (both_ways || outwards != reversed ? border_.leaving : border_.returning).push_back(arc);
      }
      if (!both_ways && outwards == reversed) continue;
      for (const CommodityId id : network_.commodities_from(node, !outwards)) {
        const NetworkCommodity& commodity = network_.commodities[id];
        if (inside_[commodity.to(!outwards)] != 0) continue;
        border_.commodities.push_back(id);
        border_.demand += commodity.total_demand();
      }
    }
  }
  std::sort(border_.commodities.begin(), border_.commodities.end());
  work_ += 80.0 * static_cast<double>(nodes_.size()) + 20.0 * static_cast<double>(border_.commodities.size());
  return border_;
}

}  // namespace ndcl

#include "cuts/node_set.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "graph/minimum_cut.hpp"

namespace ndcl {
namespace {

constexpr int most_candidates = 6;

}  // namespace

NodeSet::NodeSet(const FractionalPoint& point)
    : point_(point), network_(point.network()), inside_(network_.node_count), local_(network_.node_count, -1) {}

void NodeSet::assign(std::span<const int> nodes) {
  for (const int node : nodes_) inside_[node] = 0;
  nodes_.clear();
  crossing_ = {};
  digest_ = 0;
  for (const int node : nodes) toggle(node);
}

void NodeSet::toggle(int node) {
  const double sign = inside_[node] != 0 ? -1 : 1;
  for (const bool outwards : {true, false}) {
    // What joins the node to the outside starts to cross; what joins it to the inside stops crossing the other way.
    const auto side = [&](int other) -> std::pair<Crossing&, double> {
      const bool internal = inside_[other] != 0;
      return {crossing_[outwards == internal ? 1 : 0], internal ? -sign : sign};
    };
    const std::span<const int> arcs = point_.built(node, outwards);
    for (const int index : arcs) {
      const NetworkArc& arc = network_.arcs[index];
      if (arc.tail == arc.head) continue;
      const auto [crossing, change] = side(outwards ? arc.head : arc.tail);
      crossing.units += change * point_.units(index);
      crossing.capacity += change * point_.units(index) * static_cast<double>(arc.capacity);
    }
    const std::span<const int> commodities = (outwards ? network_.starting : network_.ending)[node];
    for (const int index : commodities) {
      const NetworkCommodity& commodity = network_.commodities[index];
      const auto [crossing, change] = side(outwards ? commodity.destination : commodity.origin);
      crossing.demand += change * static_cast<double>(commodity.demand * commodity.count);
    }
    work_ += 20 + 4.0 * static_cast<double>(arcs.size() + commodities.size());
  }
  inside_[node] ^= 1;
  digest_ ^= Random::mix(node + 1);
  if (sign > 0) nodes_.push_back(node);
  if (sign < 0) std::erase(nodes_, node);
}

double NodeSet::slack(bool reversed) const {
  const Crossing& crossing = crossing_[reversed ? 1 : 0];
  if (crossing.demand < 0.5 || crossing.units < 1e-3 || crossing.capacity <= 0) return 1e9;
  return crossing.units - std::ceil(crossing.demand * crossing.units / crossing.capacity - 1e-6);
}

int NodeSet::random_neighbour(int node, Random& random) const {
  const std::span<const int> leaving = point_.built(node, true);
  const std::span<const int> entering = point_.built(node, false);
  if (leaving.empty() && entering.empty()) return node;
  const int pick = random.below(std::ssize(leaving) + std::ssize(entering));
  return pick < std::ssize(leaving) ? network_.arcs[leaving[pick]].head
                                    : network_.arcs[entering[pick - leaving.size()]].tail;
}

bool NodeSet::step(Random& random, bool reversed, double drop_chance) {
  const bool drop = nodes_.size() > 1 && random.chance(drop_chance);
  int best = -1;
  double least = std::numeric_limits<double>::infinity();
  for (int tries = 0, left = 1 + random.below(most_candidates); tries < 20 && left > 0; ++tries) {
    const int node = drop ? random.pick(nodes_) : random_neighbour(random.pick(nodes_), random);
    if (!drop && inside_[node] != 0) continue;
    --left;
    toggle(node);
    if (slack(reversed) < least) {
      least = slack(reversed);
      best = node;
    }
    toggle(node);
  }
  if (best >= 0) toggle(best);
  return best >= 0;
}

// The cut is taken within a ball of nodes, and everything beyond it joins the sink.
void NodeSet::assign_minimum_cut(int arc, bool reversed, Random& random) {
  constexpr int most_nodes = 60;
  std::vector<int> ball{reversed ? network_.arcs[arc].head : network_.arcs[arc].tail};
  int sink = reversed ? network_.arcs[arc].tail : network_.arcs[arc].head;
  if (!point_.flows(arc).empty()) {
    const NetworkCommodity& commodity = network_.commodities[random.pick(point_.flows(arc)).commodity];
    ball = {reversed ? commodity.destination : commodity.origin};
    sink = reversed ? commodity.origin : commodity.destination;
  }
  std::vector<WeightedArc> arcs;
  local_[ball.front()] = 0;
  const int sources = 1 + random.below(4);
  for (int at = 0; at < std::ssize(ball); ++at) {
    if (at > 0 && at < sources) arcs.push_back({0, at, std::numeric_limits<int>::max()});
    for (const int index : point_.built(ball[at], !reversed)) {
      const int next = reversed ? network_.arcs[index].tail : network_.arcs[index].head;
      if (next != sink && local_[next] < 0 && std::ssize(ball) < most_nodes) {
        local_[next] = static_cast<int>(ball.size());
        ball.push_back(next);
      }
      arcs.push_back({at, local_[next] < 0 ? most_nodes : local_[next],
                      static_cast<int>(std::min(1e9, 100 * point_.units(index)))});
    }
  }
  std::vector<int> side = minimum_cut(most_nodes + 1, arcs, 0, most_nodes);
  for (int& node : side) node = ball[node];
  for (const int node : ball) local_[node] = -1;
  work_ += 300.0 * static_cast<double>(arcs.size());
  assign(side);
}

const Border& NodeSet::border(bool reversed) {
  border_.nodes = nodes_;
  border_.reversed = reversed;
  border_.leaving.clear();
  border_.returning.clear();
  border_.commodities.clear();
  border_.demand = 0;
  for (const int node : nodes_) {
    for (const bool outwards : {true, false}) {
      for (const int arc : point_.built(node, outwards)) {
        if (inside_[outwards ? network_.arcs[arc].head : network_.arcs[arc].tail] != 0) continue;
        (outwards != reversed ? border_.leaving : border_.returning).push_back(arc);
      }
    }
    for (const int index : (reversed ? network_.ending : network_.starting)[node]) {
      const NetworkCommodity& commodity = network_.commodities[index];
      if (inside_[reversed ? commodity.origin : commodity.destination] != 0) continue;
      border_.commodities.push_back(index);
      border_.demand += commodity.demand * commodity.count;
    }
  }
  std::sort(border_.commodities.begin(), border_.commodities.end());
  work_ += 80.0 * static_cast<double>(nodes_.size()) + 20.0 * static_cast<double>(border_.commodities.size());
  return border_;
}

}  // namespace ndcl

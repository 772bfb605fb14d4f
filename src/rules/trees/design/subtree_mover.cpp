#include "rules/trees/design/subtree_mover.hpp"

#include <cmath>
#include <limits>

namespace ndcl {

SubtreeMover::SubtreeMover(const Network& network, const Stems& stems, SingleTree& tree,
                           const SubtreeParameters& parameters, Random& random)
    : network_(network),
      stems_(stems),
      tree_(tree),
      parameters_(parameters),
      random_(random),
      labels_(network.node_count),
      rises_(network.node_count) {}

NodeId SubtreeMover::related_to(NodeId node) {
  const std::span<const Stem> near = stems_.from(node);
  const double product = random_.unit() * random_.unit();  // Its mean is a quarter, and low ranks are the likeliest.
  node = near[static_cast<std::size_t>(4 * parameters_.neighbour_rank * product) % near.size()].head;
  if (node != tree_.root() && !random_.chance(parameters_.walk_chance)) return node;
  while (tree_[node].stem != nullptr && tree_[node].stem->head != tree_.root() &&
         random_.chance(parameters_.step_chance))
    node = tree_[node].stem->head;
  while (tree_[node].child.exists() && (node == tree_.root() || random_.chance(parameters_.step_chance))) {
    NodeId chosen;
    int children = 0;
    for (NodeId child = tree_[node].child; child.exists(); child = tree_[child].sibling)
      chosen = random_.below(++children) == 0 ? child : chosen;
    node = chosen;
  }
  return node;
}

void SubtreeMover::cut(NodeId node) {
  if (tree_[node].stem == nullptr) return;
  tree_.cut(node);
  loose_.push_back(node);
  if (!random_.chance(parameters_.isolation_chance)) return;
  for (int left = parameters_.most_cuts; left > 0 && tree_[node].child.exists(); --left) {
    loose_.push_back(tree_[node].child);
    tree_.cut(loose_.back());
  }
}

void SubtreeMover::ruin() {
  NodeId first = network_.commodities[random_.pick(network_.starting.all())].origin;
  while (tree_[first].stem->head != tree_.root() && random_.chance(parameters_.climb_chance))
    first = tree_[first].stem->head;
  forbidden_ = random_.chance(parameters_.ban_chance) ? tree_[first].stem : nullptr;
  may_merge_ = random_.chance(parameters_.merging_chance);
  loose_.clear();
  cut(first);
  for (int left = random_.below(parameters_.most_cuts); left > 0; --left) cut(related_to(random_.pick(loose_)));
  random_.shuffle(loose_);
}

double SubtreeMover::rise_from(NodeId node) {
  climbed_.clear();
  for (; rises_[node].search != search_ && tree_[node].stem != nullptr; node = tree_[node].stem->head)
    climbed_.push_back(node);
  if (rises_[node].search != search_) {
    // Another loose subtree has yet to find an arc for both loads.
    const Load load = tree_[node].load;
    const Load most = stems_.largest_load(node);
    rises_[node] = {node == tree_.root() ? 0
                    : node == top_ || !may_merge_
                        ? std::numeric_limits<double>::infinity()
                        : tree_.overload_penalty(load + load_, most) - tree_.overload_penalty(load, most),
                    search_};
  }
  double rise = rises_[node].cost;
  for (auto below = climbed_.rbegin(); below != climbed_.rend(); ++below) {
    const SingleTree::Vertex& vertex = tree_[*below];
    if (std::isfinite(rise)) rise += tree_.price(*vertex.stem, vertex.load + load_) - tree_.price(vertex);
    rises_[*below] = {rise, search_};
  }
  return rise;
}

// A node that has no load of its own drops out when the arc below it is turned round.
void SubtreeMover::list_roots(NodeId top) {
  roots_.assign(1, top);
  labels_[top] = {0, search_};
  for (int next = 0; next < std::ssize(roots_) && std::ssize(roots_) < parameters_.most_roots; ++next) {
    const NodeId node = roots_[next];
    for (NodeId child = tree_[node].child; child.exists(); child = tree_[child].sibling) {
      const SingleTree::Vertex& vertex = tree_[child];
      const Load rest = load_ - vertex.load;
      if (rest > 0 && vertex.stem->opposite == nullptr) continue;
      labels_[child] = {
          labels_[node].cost - tree_.price(vertex) + (rest > 0 ? tree_.price(*vertex.stem->opposite, rest) : 0),
          search_};
      roots_.push_back(child);
    }
  }
}

void SubtreeMover::scan(NodeId node) {
  const double here = labels_[node].cost;
  for (const Stem& stem : stems_.from(node)) {
    if (here + stem.least >= best_.cost) return;
    const bool goes_on = tree_[stem.head].load == 0;
    double cost = here + (goes_on ? 0 : rise_from(stem.head));
    if (cost + stem.least >= best_.cost || &stem == forbidden_) continue;
    cost += tree_.price(stem, load_);
    Label& label = goes_on ? labels_[stem.head] : best_;
    const double known = label.search == search_ ? std::min(label.cost, best_.cost) : best_.cost;
    if (cost >= known || random_.chance(parameters_.blink_chance)) continue;
    cost += tree_.layout_price(stem, load_);
    if (cost >= known) continue;
    label = {cost, search_, &stem, node};
    if (!goes_on) continue;
    heap_.emplace_back(cost, stem.head);
    std::ranges::push_heap(heap_, std::greater<>());
  }
}

bool SubtreeMover::hang(NodeId top, double limit) {
  top_ = top;
  load_ = tree_[top].load;
  best_ = {limit, ++search_};
  heap_.clear();
  list_roots(top);
  for (const NodeId node : roots_) scan(node);
  while (!heap_.empty() && heap_.front().first < best_.cost) {
    const auto [cost, node] = heap_.front();
    std::ranges::pop_heap(heap_, std::greater<>());
    heap_.pop_back();
    if (cost == labels_[node].cost) scan(node);
  }
  if (best_.arrival == nullptr) return false;
  way_.clear();
  NodeId node;
  for (Label label = best_; label.arrival != nullptr; label = labels_[node = label.from]) way_.push_back(label.arrival);
  tree_.reroot(node);
  for (auto stem = way_.rbegin(); stem != way_.rend(); node = (*stem++)->head) tree_.hang(node, **stem);
  return true;
}

bool SubtreeMover::move(double threshold) {
  ruin();
  // Each loose subtree keeps its root until its turn. One that has lost all its load to later cuts is gone.
  std::erase_if(loose_, [&](NodeId top) { return tree_[top].load == 0; });
  const bool is_kept = std::ranges::all_of(loose_, [&](NodeId top) { return hang(top, threshold - tree_.change()); }) &&
                       tree_.change() <= threshold;
  is_kept ? tree_.commit() : tree_.roll_back();
  return is_kept;
}

}  // namespace ndcl

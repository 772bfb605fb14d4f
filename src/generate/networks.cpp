#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>
#include <set>

#include "model/buckets.hpp"
#include "ndcl/errors.hpp"
#include "ndcl/generate.hpp"
#include "runtime/random.hpp"

namespace ndcl {
namespace {

using Ends = std::set<std::pair<int, int>>;

void validate(const NetworkRecipe& recipe) {
  const auto require = [](bool condition, const char* what) {
    if (!condition) throw InputError(what);
  };
  require(recipe.nodes >= 2 && recipe.nodes <= 1'000'000, "the number of nodes must be from 2 to 1000000");
  require(recipe.degree >= 1 && std::int64_t{2} * recipe.degree * recipe.nodes <= limits::arcs,
          "the degree must be positive, and give no more arcs than the limit");
  require(recipe.commodities >= 0 && recipe.commodities <= limits::commodities,
          "the number of commodities is out of range");
  require(recipe.max_demand >= 1 && recipe.max_demand <= recipe.capacity,
          "the largest demand must be from 1 to the capacity");
  require(recipe.fixed_ratio >= 0 && recipe.fixed_ratio <= 1e9, "the fixed ratio must be from 0 to 1e9");
  require(recipe.reach >= 0, "the reach must not be negative");
}

/// Draws commodities, and keeps each only if a path with room is left for it.
class CommodityDraw {
 public:
  CommodityDraw(int nodes, const std::vector<Arc>& arcs)
      : arcs_(arcs),
        leaving_(nodes, static_cast<int>(arcs.size()), [&](int arc) { return arcs[arc].tail; }),
        arrival_(nodes, -1),
        hops_(nodes) {
    for (const Arc& arc : arcs) room_.push_back(arc.capacity);
  }

  std::vector<Commodity> draw(const NetworkRecipe& recipe, Random& random) {
    std::vector<Commodity> commodities;
    for (int failures = 0; std::ssize(commodities) < recipe.commodities;) {
      Commodity commodity{.origin = random.below(std::ssize(arrival_)),
                          .demand = 1.0 + random.below(recipe.max_demand)};
      explore(commodity, recipe.reach);
      if (reached_.size() == 1) {
        if (++failures < 1000) continue;
        throw InputError(
            fmt::format("the network is full after {} commodities; raise the capacity", commodities.size()));
      }
      failures = 0;
      commodity.destination = reached_[1 + random.below(std::ssize(reached_) - 1)];
      for (int node = commodity.destination; node != commodity.origin; node = arcs_[arrival_[node]].tail) {
        room_[arrival_[node]] -= commodity.demand;
      }
      commodities.push_back(commodity);
    }
    return commodities;
  }

 private:
  void explore(const Commodity& commodity, int reach) {
    for (const int node : reached_) arrival_[node] = -1;
    reached_.assign(1, commodity.origin);
    hops_[commodity.origin] = 0;
    for (std::size_t at = 0; at < reached_.size() && (reach == 0 || hops_[reached_[at]] < reach); ++at) {
      for (const int arc : leaving_[reached_[at]]) {
        const int head = arcs_[arc].head;
        if (room_[arc] < commodity.demand || arrival_[head] >= 0 || head == commodity.origin) continue;
        arrival_[head] = arc;
        hops_[head] = hops_[reached_[at]] + 1;
        reached_.push_back(head);
      }
    }
  }

  const std::vector<Arc>& arcs_;
  Buckets<int, int> leaving_;
  std::vector<double> room_;
  std::vector<int> arrival_;
  std::vector<int> hops_;
  std::vector<int> reached_;
};

double distance(const Node& one, const Node& other) {
  return std::hypot(one.position->x - other.position->x, one.position->y - other.position->y);
}

Instance finish(std::vector<Node> nodes, const Ends& ends, const NetworkRecipe& recipe, Random& random) {
  std::vector<Arc> arcs;
  for (const auto& [tail, head] : ends) {
    const bool placed = nodes[tail].position.has_value();
    const double length = placed ? std::ceil(distance(nodes[tail], nodes[head])) : 20 + random.below(81);
    const double size = placed ? length * (0.7 + 0.6 * random.unit()) : 20 + random.below(81);
    arcs.push_back({tail, head, std::round(recipe.fixed_ratio * size), length, static_cast<double>(recipe.capacity)});
  }
  std::vector<Commodity> commodities = CommodityDraw(static_cast<int>(nodes.size()), arcs).draw(recipe, random);
  return {std::move(nodes), std::move(arcs), std::move(commodities)};
}

void join(Ends& ends, int one, int other) {
  ends.emplace(one, other);
  ends.emplace(other, one);
}

}  // namespace

Instance generate_geometric(const NetworkRecipe& recipe) {
  validate(recipe);
  Random random(recipe.seed);
  const double side = 100 * std::sqrt(recipe.nodes);
  std::vector<Node> nodes(recipe.nodes);
  for (Node& node : nodes) node.position = Position{side * random.unit(), side * random.unit()};
  std::sort(nodes.begin(), nodes.end(),
            [](const Node& one, const Node& other) { return one.position->x < other.position->x; });

  // Sorted by x, a node's neighbours lie in a window. Its nearest node to the left keeps the network connected.
  Ends ends;
  const int window = recipe.degree + static_cast<int>(2 * std::sqrt(static_cast<double>(recipe.nodes) * recipe.degree));
  std::vector<std::pair<double, int>> others;
  for (int node = 0; node < recipe.nodes; ++node) {
    others.clear();
    for (int other = std::max(0, node - window); other < std::min(recipe.nodes, node + window + 1); ++other) {
      if (other == node && node > 0) join(ends, node, std::min_element(others.begin(), others.end())->second);
      if (other != node) others.emplace_back(distance(nodes[node], nodes[other]), other);
    }
    const auto last = others.begin() + std::min<std::ptrdiff_t>(recipe.degree, std::ssize(others));
    std::partial_sort(others.begin(), last, others.end());
    std::for_each(others.begin(), last, [&](const auto& other) { join(ends, node, other.second); });
  }
  return finish(std::move(nodes), ends, recipe, random);
}

Instance generate_grid(const NetworkRecipe& recipe) {
  validate(recipe);
  Random random(recipe.seed);
  const int side = static_cast<int>(std::ceil(std::sqrt(recipe.nodes)));
  std::vector<Node> nodes(recipe.nodes);
  Ends ends;
  for (int node = 0; node < recipe.nodes; ++node) {
    const int row = node / side;
    const int column = node % side;
    nodes[node].position = Position{100.0 * column, 100.0 * row};
    if (column > 0) join(ends, node, node - 1);
    if (row > 0) join(ends, node, node - side);
  }
  return finish(std::move(nodes), ends, recipe, random);
}

Instance generate_random(const NetworkRecipe& recipe) {
  validate(recipe);
  Random random(recipe.seed);
  Ends ends;
  for (int node = 0; node < recipe.nodes; ++node) ends.emplace(node, (node + 1) % recipe.nodes);
  while (std::ssize(ends) < std::int64_t{recipe.nodes} * std::min(recipe.degree, recipe.nodes - 1)) {
    const int tail = random.below(recipe.nodes);
    const int head = random.below(recipe.nodes);
    if (tail != head) ends.emplace(tail, head);
  }
  return finish(std::vector<Node>(recipe.nodes), ends, recipe, random);
}

}  // namespace ndcl

#include "certificate/unavoidable.hpp"

#include <algorithm>
#include <vector>

namespace ndcl::proof {
namespace {

/// The arcs of some simple path of the commodity; empty if it has none.
std::vector<int> any_path(const Problem& problem, int commodity) {
  const Commodity& ends = problem.commodity(commodity);
  std::vector<int> arrival(problem.node_count(), -1);
  std::vector<int> reached{ends.origin};
  for (std::size_t at = 0; at < reached.size() && arrival[ends.destination] < 0; ++at) {
    for (const int arc : problem.leaving(reached[at])) {
      const int head = problem.arc(arc).head;
      if (head == ends.origin || arrival[head] >= 0 || !problem.fits(commodity, arc)) continue;
      arrival[head] = arc;
      reached.push_back(head);
    }
  }
  std::vector<int> path;
  for (int arc = arrival[ends.destination]; arc >= 0; arc = arrival[problem.arc(arc).tail]) path.push_back(arc);
  std::reverse(path.begin(), path.end());
  return path;
}

/// The arcs that lie on every path of the commodity. An arc of one path does, unless the nodes before it reach a node
/// after it by other arcs.
std::vector<int> bridges(const Problem& problem, int commodity) {
  const std::vector<int> path = any_path(problem, commodity);
  constexpr int unseen = -1;
  std::vector<int> places(problem.node_count(), unseen);  // On the path; 0 for its origin and for nodes seen off it.
  places[problem.commodity(commodity).origin] = 0;
  for (int place = 0; place < std::ssize(path); ++place) places[problem.arc(path[place]).head] = place + 1;
  std::vector<int> found;
  int furthest = 0;
  for (int place = 0; place < std::ssize(path); ++place) {
    for (std::vector<int> pending{problem.arc(path[place]).tail}; !pending.empty();) {
      const int node = pending.back();
      pending.pop_back();
      for (const int arc : problem.leaving(node)) {
        if (arc == path[place] || !problem.fits(commodity, arc)) continue;
        int& reached = places[problem.arc(arc).head];
        if (reached == unseen) pending.push_back(problem.arc(arc).head);
        reached = std::max(reached, 0);
        furthest = std::max(furthest, reached);
      }
    }
    if (furthest <= place) found.push_back(path[place]);
  }
  return found;
}

}  // namespace

Ticks unavoidable_fixed_cost(const Problem& problem) {
  std::vector<Load> loads(problem.arc_count());
  for (int index = 0; index < problem.commodity_count(); ++index) {
    if (!problem.commodity(index).needs_route()) continue;
    for (const int arc : bridges(problem, index)) loads[arc] += problem.demand(index) * problem.commodity(index).count;
  }
  Ticks cost;
  for (int arc = 0; arc < problem.arc_count(); ++arc) {
    if (loads[arc] > 0) cost += problem.fixed_cost(arc) * ceil_divide(loads[arc], problem.capacity(arc));
  }
  return cost;
}

}  // namespace ndcl::proof

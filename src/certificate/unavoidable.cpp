#include "certificate/unavoidable.hpp"

#include <algorithm>
#include <vector>

#include "certificate/sizing.hpp"

namespace ndcl::proof {
namespace {

/// The arcs of some simple path of the commodity; empty if it has none.
std::vector<ArcId> any_path(const Problem& problem, CommodityId commodity) {
  const Problem::Demand& ends = problem.commodity(commodity);
  ByNode<ArcId> arrival(problem.nodes().size());
  std::vector<NodeId> reached{ends.origin};
  for (std::size_t at = 0; at < reached.size() && !arrival[ends.destination].exists(); ++at) {
    for (const ArcId arc : problem.leaving(reached[at])) {
      const NodeId head = problem.arc(arc).head;
      if (head == ends.origin || arrival[head].exists() || !problem.fits(commodity, arc)) continue;
      arrival[head] = arc;
      reached.push_back(head);
    }
  }
  std::vector<ArcId> path;
  for (ArcId arc = arrival[ends.destination]; arc.exists(); arc = arrival[problem.arc(arc).tail]) path.push_back(arc);
  std::reverse(path.begin(), path.end());
  return path;
}

/// The arcs that lie on every path of the commodity. An arc of one path does, unless the nodes before it reach a node
/// after it by other arcs.
std::vector<ArcId> bridges(const Problem& problem, CommodityId commodity) {
  const std::vector<ArcId> path = any_path(problem, commodity);
  constexpr int unseen = -1;
  ByNode<int> places(problem.nodes().size(), unseen);  // On the path; 0 for its origin and for nodes seen off it.
  places[problem.commodity(commodity).origin] = 0;
  for (int place = 0; place < std::ssize(path); ++place) places[problem.arc(path[place]).head] = place + 1;
  std::vector<ArcId> found;
  int furthest = 0;
  for (int place = 0; place < std::ssize(path); ++place) {
    for (std::vector<NodeId> pending{problem.arc(path[place]).tail}; !pending.empty();) {
      const NodeId node = pending.back();
      pending.pop_back();
      for (const ArcId arc : problem.leaving(node)) {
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
  ByArc<Load> loads(problem.arcs().size());
  for (const CommodityId id : problem.commodities()) {
    if (!problem.commodity(id).needs_route()) continue;
    for (const ArcId arc : bridges(problem, id)) loads[arc] += problem.demand(id) * problem.commodity(id).count;
  }
  Ticks cost;
  for (const LinkId link : problem.links()) {
    const Load forwards = loads[ArcId(link.number())];
    const Load backwards = problem.backward(link).exists() ? loads[problem.backward(link)] : 0;
    const Load load =
        problem.direction(link) == Direction::duplex ? std::max(forwards, backwards) : forwards + backwards;
    if (load == 0) continue;
    cost += problem.is_plain(link) ? problem.fixed_cost(link) * ceil_divide(load, problem.capacity(link))
                                   : least_building_cost(problem, link, load);
  }
  return cost;
}

}  // namespace ndcl::proof

#include "model/flow_paths.hpp"

#include <algorithm>
#include <span>
#include <unordered_map>

namespace ndcl {
namespace {

class FlowSplitter {
 public:
  FlowSplitter(const Instance& instance, ArcFlow flow) : instance_(instance), flow_(std::move(flow)) {
    for (const auto& [arc, copies] : flow_) leaving_[instance.arcs()[arc].tail].push_back(arc);
  }

  /// Follows the flow until the target or a dead end, cancelling cycles on the way, and takes that path out of it.
  Route take(int source, int target, std::int64_t most_copies) {
    Route route;
    std::unordered_map<int, std::size_t> reached_at{{source, 0}};
    for (int node = source, arc = 0; node != target && (arc = next_arc(node)) >= 0;) {
      route.arcs.push_back(arc);
      node = instance_.arcs()[arc].head;
      const auto [place, first] = reached_at.try_emplace(node, route.arcs.size());
      if (first) continue;
      const std::span<const int> cycle = std::span(route.arcs).subspan(place->second);
      remove(cycle, limits::copies);
      for (const int gone : cycle.first(cycle.size() - 1)) reached_at.erase(instance_.arcs()[gone].head);
      route.arcs.resize(place->second);
      ++cycles;
    }
    route.count = remove(route.arcs, most_copies);
    return route;
  }

  /// The tail of an arc that still has flow; -1 if there is none.
  int any_tail() {
    while (!flow_.empty() && flow_.begin()->second == 0) flow_.erase(flow_.begin());
    return flow_.empty() ? -1 : instance_.arcs()[flow_.begin()->first].tail;
  }

  std::int64_t cycles = 0;

 private:
  int next_arc(int node) {
    std::vector<int>& arcs = leaving_[node];
    while (!arcs.empty() && flow_[arcs.back()] == 0) arcs.pop_back();
    return arcs.empty() ? -1 : arcs.back();
  }

  std::int64_t remove(std::span<const int> arcs, std::int64_t copies) {
    for (const int arc : arcs) copies = std::min(copies, flow_[arc]);
    for (const int arc : arcs) flow_[arc] -= copies;
    return copies;
  }

  const Instance& instance_;
  ArcFlow flow_;
  std::unordered_map<int, std::vector<int>> leaving_;
};

}  // namespace

std::int64_t split_into_routes(const Instance& instance, int commodity, ArcFlow flow, std::vector<Route>& routes) {
  const Commodity& ends = instance.commodities()[commodity];
  FlowSplitter splitter(instance, std::move(flow));
  const auto keep = [&](Route route) {
    if (route.arcs.empty()) return false;
    route.commodity = commodity;
    routes.push_back(std::move(route));
    return true;
  };
  // A cycle through both ends looks like one more copy, so no more than `count` are taken. It is cancelled below.
  for (std::int64_t left = ends.count; left > 0 && keep(splitter.take(ends.origin, ends.destination, left));) {
    left -= routes.back().count;
  }
  for (int node = 0; (node = splitter.any_tail()) >= 0;) keep(splitter.take(node, -1, limits::copies));
  return splitter.cycles;
}

}  // namespace ndcl

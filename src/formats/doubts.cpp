#include "formats/doubts.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <queue>
#include <utility>

#include "model/buckets.hpp"

namespace ndcl {
namespace {

/// Hours for days make a deadline 24 times as long, and no planner allows half of that on every route.
constexpr double suspicious_slack = 12;
/// Deadlines that are all far off show themselves in a sample, and each costs a search.
constexpr std::size_t sampled_deadlines = 20;

/// Each arc as two steps, forwards and backwards, by the node at which the step begins.
Buckets<int, int> steps_by_node(const Instance& instance) {
  return {instance.node_count(), 2 * instance.arc_count(), [&](int step) {
            const Arc& arc = instance.arcs()[step / 2];
            return step % 2 == 0 ? arc.tail : arc.is_two_way() ? arc.head : -1;
          }};
}

/// None if no route takes less than `most`.
std::optional<double> quickest_time(const Instance& instance, const Buckets<int, int>& steps,
                                    const Commodity& commodity, double most) {
  std::vector<double> times(instance.node_count(), most);
  std::priority_queue<std::pair<double, int>, std::vector<std::pair<double, int>>, std::greater<>> queue;
  for (queue.emplace(0, commodity.origin); !queue.empty();) {
    const auto [time, node] = queue.top();
    queue.pop();
    if (node == commodity.destination) return time;
    if (time > times[node]) continue;
    const double departure = node == commodity.origin ? 0 : time + instance.nodes()[node].handling_time;
    for (const int step : steps[node]) {
      const Arc& arc = instance.arcs()[step / 2];
      const int next = step % 2 == 0 ? arc.head : arc.tail;
      if (departure + arc.time < times[next]) queue.emplace(times[next] = departure + arc.time, next);
    }
  }
  return std::nullopt;
}

}  // namespace

void doubt_twin_arcs(const Instance& instance, const std::vector<Place>& arc_places, bool of_the_rows,
                     const ReadOptions& options) {
  const std::vector<Arc>& arcs = instance.arcs();
  const auto two_way = std::ranges::count_if(arcs, &Arc::is_two_way);
  if (two_way < 2) return;
  const Buckets<int, int> steps = steps_by_node(instance);
  std::vector<std::pair<int, int>> arriving(instance.node_count(), {-1, -1});  // By tail: the head, and the arc.
  std::ptrdiff_t twins = 0;
  std::pair<int, int> first(instance.arc_count(), 0);
  for (int node = 0; node < instance.node_count(); ++node) {
    for (const int step : steps[node]) {
      if (step % 2 == 1) arriving[arcs[step / 2].tail] = {node, step / 2};
    }
    for (const int step : steps[node]) {
      const Arc& arc = arcs[step / 2];
      if (step % 2 == 1 || !arc.is_two_way() || arc.head == node || arriving[arc.head].first != node) continue;
      ++twins;
      first = std::min(first,
                       {std::max(step / 2, arriving[arc.head].second), std::min(step / 2, arriving[arc.head].second)});
    }
  }
  if (twins == 0 || (of_the_rows && 2 * twins <= two_way)) return;
  arc_places[first.first].warn(
      options, fmt::format("arc {} is arc {} the other way round, and both are two-way, so that connection can be "
                           "built twice ({} of {} two-way arcs have such a twin); list each once, or give --direction "
                           "one-way to build each way apart",
                           printable(arcs[first.first].id), printable(arcs[first.second].id), twins, two_way));
}

void doubt_blank_hubs(const Instance& instance, const std::vector<int>& blank_nodes,
                      const std::vector<Place>& node_places, const ReadOptions& options) {
  // Where the stated fields only bar transit, the blank nodes are the ones that are meant to allow it.
  const auto is_site = [](const Node& node) { return node.is_hub() && node.hub_capacity > 0; };
  if (blank_nodes.empty() || std::ranges::none_of(instance.nodes(), is_site)) return;
  // By node: the neighbour before it, and the one after it.
  constexpr int none = -1;
  constexpr int several = -2;
  std::vector<std::pair<int, int>> neighbours(instance.node_count(), {none, none});
  const auto add_step = [&](int from, int to) {
    for (const auto& [known, node] : {std::pair(&neighbours[to].first, from), {&neighbours[from].second, to}})
      *known = *known == none || *known == node ? node : several;
  };
  for (const Arc& arc : instance.arcs()) {
    add_step(arc.tail, arc.head);
    if (arc.is_two_way()) add_step(arc.head, arc.tail);
  }
  const auto can_be_passed = [&](int node) {
    const auto [before, after] = neighbours[node];
    return before != none && after != none && (before != after || before == several);
  };
  const auto first = std::ranges::find_if(blank_nodes, can_be_passed);
  if (first == blank_nodes.end()) return;
  node_places[*first].warn(
      options,
      fmt::format("routes may pass through {} for free and without a limit, since its hub fields are blank (such "
                  "nodes: {}); a hub_capacity of 0 bars transit, and a hub_cost of 0 says that it is free",
                  excerpt(instance.nodes()[*first].id), std::ranges::count_if(blank_nodes, can_be_passed)));
}

void doubt_deadlines(const Instance& instance, const Place& place, const ReadOptions& options) {
  std::vector<const Commodity*> limited;
  for (const Commodity& commodity : instance.commodities()) {
    if (commodity.max_time && commodity.needs_route()) limited.push_back(&commodity);
  }
  if (limited.empty()) return;
  const Buckets<int, int> steps = steps_by_node(instance);
  const Commodity* tightest = nullptr;
  double its_time = 0;
  for (std::size_t at = 0; at < limited.size(); at += 1 + limited.size() / sampled_deadlines) {
    const double deadline = *limited[at]->max_time;
    const std::optional<double> time = quickest_time(instance, steps, *limited[at], deadline / suspicious_slack);
    if (!time) return;
    if (*time == 0 || (tightest != nullptr && *time / deadline <= its_time / *tightest->max_time)) continue;
    tightest = limited[at];
    its_time = *time;
  }
  if (tightest == nullptr) return;
  place.warn(options,
             fmt::format("no route comes near its limit: commodity {} has the max_time {}, and needs only {:.3g}. "
                         "If the times are in days and the limits in hours, {} converts them; units in the "
                         "headings, such as (h), say that they agree",
                         printable(tightest->id), *tightest->max_time, its_time,
                         column_option(Table::arcs, Field::time, "time*24")));
}

}  // namespace ndcl

// A bottleneck is shown by a witness: one copy that has a cheaper route, but for the capacity of one arc or hub.
#include <algorithm>
#include <array>
#include <cmath>
#include <limits>
#include <queue>
#include <set>

#include "model/design_cost.hpp"
#include "ndcl/appraisal.hpp"
#include "ndcl/check.hpp"
#include "ndcl/usage.hpp"

namespace ndcl {
namespace {

// Together they keep the search near a fifth of a second, on any instance.
constexpr std::int64_t most_scanned_arcs = 4'000'000;
constexpr std::int64_t most_checked_steps = 1'500'000;
constexpr std::size_t most_bottlenecks = 12;  // As many as one reads.
constexpr double slack = 1e-9;                // For the round-off of loads and costs, relative.
constexpr double no_way = std::numeric_limits<double>::infinity();

/// One copy on another route.
struct Detour {
  Bottleneck bottleneck;
  int route = -1;  ///< In the design; -1 for a copy that is unserved.
  std::vector<int> arcs{};
  std::vector<OpenArc> added{};  ///< The units that it needs, by arc.
};

/// What one more copy would pay on an arc or at a hub.
struct Passage {
  double cost = 0;
  bool is_blocked = false;
  BuiltSize added{0, 0};
};

class DetourSearch {
 public:
  DetourSearch(const Instance& instance, const Design& design)
      : instance_(instance),
        design_(design),
        usage_(instance.arcs().size()),
        built_(instance.arcs().size()),
        hub_loads_(instance.nodes().size()),
        leaving_(instance.nodes().size()),
        labels_(2 * instance.nodes().size()),
        own_arcs_(instance.arcs().size()),
        own_nodes_(instance.nodes().size()) {
    for (int index = 0; index < instance.arc_count(); ++index) {
      const Arc& arc = instance.arcs()[index];
      usage_[index].capacity = arc.existing_capacity;
      leaving_[arc.tail].push_back({index, arc.tail, arc.head});
      if (arc.is_two_way()) leaving_[arc.head].push_back({index, arc.head, arc.tail});
    }
    std::vector<ArcUsage> usage = usage_of(instance, design);
    for (std::size_t at = 0; at < usage.size(); ++at) {
      usage_[design.open_arcs[at].arc] = std::move(usage[at]);
      built_[design.open_arcs[at].arc] = built_sizes(design.open_arcs[at]);
    }
    for (const HubUsage& hub : open_hubs(instance, design)) hub_loads_[hub.node] = hub.load;
  }

  /// For each route and each unserved commodity at most one, the dearest first.
  std::vector<Detour> find_all() {
    std::vector<std::tuple<double, int, int>> copies;  // What it costs now, its route, its commodity.
    for (int at = 0; at < std::ssize(design_.routes); ++at) {
      const Route& route = design_.routes[at];
      if (!route.arcs.empty()) copies.emplace_back(cost_now(route), at, route.commodity);
    }
    for (const Unserved& left : unserved_of(instance_, design_)) {
      if (!instance_.commodities()[left.commodity].is_protected())
        copies.emplace_back(left.cost / static_cast<double>(left.count), -1, left.commodity);
    }
    std::ranges::sort(copies, std::greater<>());
    std::vector<Detour> detours;
    for (const auto& [cost, route, commodity] : copies) {
      if (scanned_ > most_scanned_arcs) break;
      mark(route, true);
      if (std::optional<Detour> detour = find(route, commodity, cost)) detours.push_back(std::move(*detour));
      mark(route, false);
    }
    return detours;
  }

  /// The design after the move. An arc that is left without load is closed, unless a fleet needs it.
  [[nodiscard]] Design after(const Detour& detour) const {
    Design moved{.routes = design_.routes};
    std::vector<std::vector<BuiltSize>> built = built_;
    moved.routes.push_back({detour.bottleneck.commodity, 1, detour.arcs});
    if (detour.route >= 0) {
      const Route& old = design_.routes[detour.route];
      moved.routes.back().backup = old.backup;
      for (const int arc : old.arcs) {
        if (is_alone(arc, old.commodity) && std::ranges::count(detour.arcs, arc) == 0) built[arc].clear();
      }
      if (--moved.routes[detour.route].count == 0) moved.routes.erase(moved.routes.begin() + detour.route);
    }
    for (const OpenArc& more : detour.added) {
      std::vector<BuiltSize>& sizes = built[more.arc];
      const BuiltSize sum{more.sizes.front().size, more.units + units_of_size(sizes, more.sizes.front().size)};
      std::erase_if(sizes, [&](const BuiltSize& one) { return one.size == sum.size; });
      sizes.push_back(sum);
    }
    for (int arc = 0; arc < instance_.arc_count(); ++arc) {
      OpenArc open{arc, 0, std::nullopt, std::move(built[arc])};
      for (const BuiltSize& one : open.sizes) open.units += one.units;
      if (open.units > 0 || instance_.arcs()[arc].existing_capacity > 0) moved.open_arcs.push_back(std::move(open));
    }
    return moved;
  }

 private:
  /// Of a node, before or after the one blocked passage that a detour may have.
  struct Label {
    double cost = no_way;
    int previous = -1;
    RouteStep step{};
  };
  enum class Use : std::uint8_t { none, route, backup };

  [[nodiscard]] bool is_alone(int arc, int commodity) const {
    const auto returns = [&](const BuiltSize& built) {
      return !instance_.arcs()[arc].size(built.size).returning_fleet.empty();
    };
    return usage_[arc].load <= instance_.commodities()[commodity].demand * (1 + slack) &&
           std::ranges::none_of(built_[arc], returns);
  }

  void mark(int route, bool is_on) {
    if (route < 0) return;
    for (const RouteStep& step : steps_of(instance_, design_.routes[route])) {
      own_arcs_[step.arc] = is_on ? Use::route : Use::none;
      own_nodes_[step.to] = is_on;
    }
    for (const int arc : design_.routes[route].backup) own_arcs_[arc] = is_on ? Use::backup : Use::none;
  }

  double cost_now(const Route& route) {
    const int at = static_cast<int>(&route - design_.routes.data());
    mark(at, true);
    double cost = 0;
    for (const RouteStep& step : steps_of(instance_, route))
      cost += over(step, route.commodity).cost + into(step.to, route.commodity).cost;
    mark(at, false);
    return cost;
  }

  [[nodiscard]] Passage over(const RouteStep& step, int commodity) const {
    const Commodity& copy = instance_.commodities()[commodity];
    const Arc& arc = instance_.arcs()[step.arc];
    const ArcUsage& used = usage_[step.arc];
    const double routing = arc.unit_cost * copy.demand;
    if (own_arcs_[step.arc] == Use::backup) return {no_way};
    if (own_arcs_[step.arc] == Use::route) return {routing + (is_alone(step.arc, commodity) ? used.fixed_cost : 0)};
    const double load = arc.direction != Direction::duplex ? used.load
                        : step.from == arc.tail            ? used.forward_load
                                                           : used.backward_load;
    const double missing = load + copy.demand - used.capacity * (1 + slack);
    const double second_missing = used.second_load + copy.second_demand - used.second_capacity * (1 + slack);
    if (missing <= 0 && second_missing <= 0) return {routing};
    Passage cheapest{no_way};
    bool can_grow = false;
    for (int index = 0; index < arc.size_count(); ++index) {
      const Size size = arc.size(index);
      const std::int64_t built = units_of_size(built_[step.arc], index);
      const double needed = std::max({1.0, std::ceil(missing / size.capacity),
                                      second_missing > 0 ? std::ceil(second_missing / size.second_capacity) : 0});
      if (needed > static_cast<double>(std::min(limits::copies, size.max_units - built))) continue;
      can_grow = true;
      const double cost = routing + needed * size.fixed_cost + (built_[step.arc].empty() ? arc.activation_cost : 0);
      const bool may_join = size.returning_fleet.empty() && (!arc.one_size || built > 0 || built_[step.arc].empty());
      if (may_join && cost < cheapest.cost) cheapest = {cost, false, {index, static_cast<std::int64_t>(needed)}};
    }
    const auto is_larger = [&](const Size& size) {
      return size.max_units > 0 && size.capacity * static_cast<double>(size.max_units) >= load + copy.demand;
    };
    can_grow = can_grow || (arc.sizes && std::ranges::any_of(*arc.sizes, is_larger) && missing > 0);
    return can_grow || used.capacity == 0 ? cheapest : Passage{routing, true};
  }

  [[nodiscard]] Passage into(int node, int commodity) const {
    const Commodity& copy = instance_.commodities()[commodity];
    const Node& hub = instance_.nodes()[node];
    if (node == copy.destination) return {};
    if (hub.hub_capacity == 0 || node == copy.origin) return {no_way};
    const double others = hub_loads_[node] - (own_nodes_[node] ? copy.demand : 0);
    const bool is_only = others <= slack * copy.demand;
    return {hub.handling_cost * copy.demand + (is_only ? hub.hub_cost : 0),
            others + copy.demand > hub.hub_capacity * (1 + slack)};
  }

  /// Dijkstra's search, on two copies of the network. It ends once no route can cost less than `cost`.
  std::optional<Detour> find(int route, int commodity, double cost) {
    const Commodity& copy = instance_.commodities()[commodity];
    for (const int label : std::exchange(touched_, {2 * copy.origin})) labels_[label] = {};
    labels_[touched_.front()].cost = 0;
    std::priority_queue<std::pair<double, int>, std::vector<std::pair<double, int>>, std::greater<>> queue;
    queue.emplace(0, touched_.front());
    const int free_end = 2 * copy.destination;
    while (!queue.empty() && queue.top().first < std::min(cost, labels_[free_end].cost)) {
      const auto [reached, label] = queue.top();
      queue.pop();
      if (reached > labels_[label].cost || label / 2 == copy.destination ||
          (label % 2 == 1 && labels_[label - 1].cost <= reached))
        continue;
      for (const RouteStep& step : leaving_[label / 2]) {
        ++scanned_;
        const Passage arc = over(step, commodity);
        const Passage hub = into(step.to, commodity);
        const int blocks = label % 2 + (arc.is_blocked ? 1 : 0) + (hub.is_blocked ? 1 : 0);
        const int next = 2 * step.to + blocks;
        if (blocks > 1 || reached + arc.cost + hub.cost >= labels_[next].cost) continue;
        labels_[next] = {reached + arc.cost + hub.cost, label, step};
        touched_.push_back(next);
        queue.emplace(labels_[next].cost, next);
      }
    }
    // What a route without a blocked passage would save is not the bottleneck's doing.
    const double saving = std::min(cost, labels_[free_end].cost) - labels_[free_end + 1].cost;
    if (saving <= slack * cost) return std::nullopt;
    return detour_to(free_end + 1, {{.commodity = commodity, .saving = saving}, route});
  }

  [[nodiscard]] Detour detour_to(int label, Detour detour) const {
    for (; labels_[label].previous >= 0; label = labels_[label].previous) {
      const RouteStep& step = labels_[label].step;
      const Passage passage = over(step, detour.bottleneck.commodity);
      detour.arcs.push_back(step.arc);
      if (passage.added.units > 0)
        detour.added.push_back({step.arc, passage.added.units, std::nullopt, {passage.added}});
      if (passage.is_blocked) detour.bottleneck.arc = step.arc;
      if (into(step.to, detour.bottleneck.commodity).is_blocked) detour.bottleneck.node = step.to;
    }
    std::ranges::reverse(detour.arcs);
    return detour;
  }

  const Instance& instance_;
  const Design& design_;
  std::vector<ArcUsage> usage_;                ///< By arc.
  std::vector<std::vector<BuiltSize>> built_;  ///< By arc.
  std::vector<double> hub_loads_;
  std::vector<std::vector<RouteStep>> leaving_;
  std::vector<Label> labels_;  ///< Two for each node.
  std::vector<int> touched_;
  std::vector<Use> own_arcs_;  ///< These two are of the route that is being moved.
  std::vector<bool> own_nodes_;
  std::int64_t scanned_ = 0;
};

/// The violations that the move must have: one for each measure in which it overloads its bottleneck.
std::size_t overloads_at(const Bottleneck& bottleneck, const Instance& instance, const Design& moved) {
  if (bottleneck.arc < 0) return 1;
  const ArcUsage used =
      usage_of(instance, {{*std::ranges::find(moved.open_arcs, bottleneck.arc, &OpenArc::arc)}, moved.routes}).front();
  return (used.peak_load > used.capacity * (1 + slack) ? 1 : 0) + (used.second_load > used.second_capacity ? 1 : 0);
}

}  // namespace

std::vector<Bottleneck> bottlenecks_of(const Instance& instance, const Design& design) {
  DetourSearch search(instance, design);
  std::vector<Detour> detours = search.find_all();
  std::ranges::stable_sort(detours, std::greater<>(), [](const Detour& detour) { return detour.bottleneck.saving; });
  std::int64_t steps_of_check = instance.arc_count();
  for (const Route& route : design.routes) steps_of_check += std::ssize(route.arcs) + std::ssize(route.backup);
  std::int64_t checks = std::max<std::int64_t>(most_bottlenecks, most_checked_steps / (steps_of_check + 1));
  std::vector<Bottleneck> found;
  std::set<std::pair<int, int>> listed;
  for (const Detour& detour : detours) {
    const Bottleneck& bottleneck = detour.bottleneck;
    if (listed.contains({bottleneck.arc, bottleneck.node})) continue;
    if (found.size() == most_bottlenecks || checks-- == 0) break;
    const Design moved = search.after(detour);
    const std::size_t overloads = overloads_at(bottleneck, instance, moved);
    if (overloads == 0 || check(instance, moved).violations.size() != overloads) continue;
    found.push_back(bottleneck);
    listed.emplace(bottleneck.arc, bottleneck.node);
  }
  return found;
}

}  // namespace ndcl

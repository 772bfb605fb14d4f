// The design check's own version of the limits. It shares nothing with the search.
#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "model/design_cost.hpp"
#include "model/service.hpp"
#include "rules/layout/model/layout.hpp"

namespace ndcl {
namespace {

constexpr std::size_t most_named_members = 8;
constexpr std::size_t most_named_crossings = 1000;  // Their number can be the square of that of the arcs.

/// 1 if the point lies to the left of the line, -1 to its right, and 0 on it.
int exact_side(Position from, Position to, Position point) {
  const Exact x(from.x);
  const Exact y(from.y);
  const std::strong_ordering order =
      (Exact(to.x) - x) * (Exact(point.y) - y) <=> (Exact(to.y) - y) * (Exact(point.x) - x);
  return std::is_gt(order) ? 1 : std::is_lt(order) ? -1 : 0;
}

std::pair<double, double> span_of(const Instance& instance, int arc, double Position::*axis) {
  const Arc& row = instance.arcs()[arc];
  return std::minmax(*instance.nodes()[row.tail].position.*axis, *instance.nodes()[row.head].position.*axis);
}

std::string some_names(std::vector<std::string> names) {
  const std::size_t more = names.size() - std::min(names.size(), most_named_members);
  names.resize(names.size() - more);
  return fmt::format("{}{}", fmt::join(names, ", "), more > 0 ? fmt::format(" and {} more", more) : "");
}

void count_arcs(const Instance& instance, const std::vector<int>& built, std::vector<std::string>& broken) {
  std::vector<std::vector<std::string>> arcs_at(instance.nodes().size());
  for (const int index : built) {
    const Arc& arc = instance.arcs()[index];
    if (instance.nodes()[arc.tail].max_arcs) arcs_at[arc.tail].push_back(arc.id);
    if (instance.nodes()[arc.head].max_arcs && arc.head != arc.tail) arcs_at[arc.head].push_back(arc.id);
  }
  for (int index = 0; index < instance.node_count(); ++index) {
    const Node& node = instance.nodes()[index];
    if (std::ssize(arcs_at[index]) <= node.max_arcs.value_or(0)) continue;
    broken.push_back(fmt::format("node {} has {} arcs built, above its max_arcs of {}: {}", node.id,
                                 arcs_at[index].size(), *node.max_arcs, some_names(arcs_at[index])));
  }
}

void count_members(const Instance& instance, const std::vector<int>& built, const std::vector<NodeLoad>& hubs,
                   std::vector<std::string>& broken) {
  for (const Group& group : instance.layout().groups) {
    std::vector<std::string> open;
    for (const int arc : group.arcs) {
      if (std::ranges::binary_search(built, arc)) open.push_back("arc " + instance.arcs()[arc].id);
    }
    for (const int node : group.hubs) {
      if (std::ranges::binary_search(hubs, node, {}, &NodeLoad::node))
        open.push_back("hub " + instance.nodes()[node].id);
    }
    if (std::ssize(open) <= group.max_open) continue;
    broken.push_back(fmt::format("group {} has {} open, above its max_open of {}: {}", group.id, open.size(),
                                 group.max_open, some_names(open)));
  }
}

// A sweep from left to right, in which each line meets those that begin before it ends.
void find_crossings(const Instance& instance, std::vector<int> built, std::vector<std::string>& broken) {
  std::ranges::stable_sort(built, {}, [&](int arc) { return span_of(instance, arc, &Position::x).first; });
  std::size_t found = 0;
  for (auto arc = built.begin(); arc != built.end(); ++arc) {
    const double right = span_of(instance, *arc, &Position::x).second;
    for (auto other = arc + 1; other != built.end() && span_of(instance, *other, &Position::x).first < right; ++other) {
      if (!lines_cross(instance, *arc, *other)) continue;
      if (++found > most_named_crossings) return broken.push_back("more arcs cross than those that are named");
      broken.push_back(fmt::format("arcs {} and {} cross", instance.arcs()[std::min(*arc, *other)].id,
                                   instance.arcs()[std::max(*arc, *other)].id));
    }
  }
}

}  // namespace

bool lines_cross(const Instance& instance, int arc, int other) {
  for (const auto axis : {&Position::x, &Position::y}) {
    const auto [low, high] = span_of(instance, arc, axis);
    const auto [other_low, other_high] = span_of(instance, other, axis);
    if (high <= other_low || other_high <= low) return false;
  }
  const auto parts = [&](const Arc& line, const Arc& ends) {
    const auto side = [&](int node) {
      if (node == line.tail || node == line.head) return 0;
      return exact_side(*instance.nodes()[line.tail].position, *instance.nodes()[line.head].position,
                        *instance.nodes()[node].position);
    };
    return side(ends.tail) * side(ends.head) < 0;
  };
  return parts(instance.arcs()[arc], instance.arcs()[other]) && parts(instance.arcs()[other], instance.arcs()[arc]);
}

std::vector<std::string> broken_limits(const Instance& instance, const Design& design) {
  if (!instance.has_layout()) return {};
  std::vector<int> built;
  for (const OpenArc& open : design.open_arcs) {
    const bool has_unit = std::ranges::any_of(built_sizes(open), [](const BuiltSize& size) { return size.units > 0; });
    if (has_unit && open.arc >= 0 && open.arc < instance.arc_count()) built.push_back(open.arc);
  }
  std::ranges::sort(built);
  built.erase(std::unique(built.begin(), built.end()), built.end());
  std::vector<std::string> broken;
  count_arcs(instance, built, broken);
  count_members(instance, built, hub_loads(instance, design), broken);
  if (instance.layout().no_crossings) find_crossings(instance, std::move(built), broken);
  return broken;
}

}  // namespace ndcl

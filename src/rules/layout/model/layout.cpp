#include "rules/layout/model/layout.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "ndcl/errors.hpp"

namespace ndcl {
namespace {

void settle_group(Group& group, std::size_t row, std::size_t nodes, std::size_t arcs) {
  const auto fail = [&](const std::string& cause) {
    throw InvalidRow(InvalidRow::Table::groups, row, fmt::format("group {}: {}", group.id, cause));
  };
  const auto settle = [&](std::vector<int>& members, std::size_t count, const char* kind) {
    std::ranges::sort(members);
    members.erase(std::unique(members.begin(), members.end()), members.end());
    for (const int member : members) {
      if (member < 0 || static_cast<std::size_t>(member) >= count)
        fail(fmt::format("a member has the index {}, but there are {} {}", member, count, kind));
    }
  };
  if (group.max_open < 0) fail("max_open is negative");
  settle(group.arcs, arcs, "arcs");
  settle(group.hubs, nodes, "nodes");
}

}  // namespace

void settle_layout(Layout& layout, const std::vector<Node>& nodes, const std::vector<Arc>& arcs) {
  for (std::size_t row = 0; row < layout.groups.size(); ++row)
    settle_group(layout.groups[row], row, nodes.size(), arcs.size());
  if (!layout.no_crossings) return;
  for (const Arc& arc : arcs) {
    for (const int node : {arc.tail, arc.head}) {
      if (nodes[node].position) continue;
      throw InvalidRow(InvalidRow::Table::nodes, node,
                       fmt::format("node {}: it has no x and y, which no_crossings needs for the line of arc {}",
                                   nodes[node].id, arc.id));
    }
  }
}

std::vector<bool> hubs_among(const std::vector<Node>& nodes, const Layout& layout) {
  std::vector<bool> is_hub(nodes.size());
  std::transform(nodes.begin(), nodes.end(), is_hub.begin(), [](const Node& node) { return node.is_hub(); });
  for (const Group& group : layout.groups) {
    for (const int node : group.hubs) is_hub[node] = true;
  }
  return is_hub;
}

std::vector<int> arcs_without_activation(const Instance& instance) {
  if (!instance.has_layout()) return {};
  std::vector<bool> is_counted(instance.arcs().size(), instance.layout().no_crossings);
  for (const Group& group : instance.layout().groups) {
    for (const int arc : group.arcs) is_counted[arc] = true;
  }
  std::vector<int> found;
  for (int index = 0; index < instance.arc_count(); ++index) {
    const Arc& arc = instance.arcs()[index];
    if (arc.is_plain() && arc.max_units > 1 && arc.capacity > 0 &&
        (is_counted[index] || instance.nodes()[arc.tail].max_arcs || instance.nodes()[arc.head].max_arcs))
      found.push_back(index);
  }
  return found;
}

std::vector<double> layout_numbers(const Instance& instance) {
  if (!instance.has_layout()) return {};
  std::vector<double> numbers{instance.layout().no_crossings ? 1.0 : 0.0};
  for (const Node& node : instance.nodes()) {
    numbers.push_back(static_cast<double>(node.max_arcs.value_or(-1)));
    if (instance.layout().no_crossings && node.position)
      numbers.insert(numbers.end(), {node.position->x, node.position->y});
  }
  for (const Group& group : instance.layout().groups) {
    numbers.push_back(static_cast<double>(group.max_open));
    for (const std::vector<int>* members : {&group.arcs, &group.hubs}) {
      numbers.push_back(static_cast<double>(members->size()));
      numbers.insert(numbers.end(), members->begin(), members->end());
    }
  }
  return numbers;
}

}  // namespace ndcl

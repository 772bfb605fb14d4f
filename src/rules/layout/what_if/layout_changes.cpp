#include "rules/layout/what_if/layout_changes.hpp"

#include <fmt/format.h>

#include "ndcl/errors.hpp"
#include "rules/layout/model/layout.hpp"
#include "what_if/editing/rows.hpp"
#include "what_if/editing/sizes.hpp"

namespace ndcl {
namespace {

/// A node's `max_arcs` as a group, which can leave some of its arcs out.
Group group_at(const Instance& instance, int node, const std::vector<Group>& others) {
  const Node& stated = instance.nodes()[node];
  Group group{.max_open = *stated.max_arcs, .id = "of the unforced arcs at node " + stated.id};
  while (std::ranges::count(others, group.id, &Group::id) > 0) group.id += '.';
  for (int arc = 0; arc < instance.arc_count(); ++arc) {
    if (instance.arcs()[arc].tail == node || instance.arcs()[arc].head == node) group.arcs.push_back(arc);
  }
  return group;
}

void forbid_units(Arc& arc) {
  for (int index = 0; index < arc.size_count(); ++index) {
    Size size = arc.size(index);
    size.max_units = 0;
    set_size(arc, index, std::move(size));
  }
}

}  // namespace

void add_new_hubs(const Instance& base, const EditedRows<Node>& nodes, Layout& layout) {
  for (Group& group : layout.groups) {
    if (!group.arcs.empty() || group.hubs.empty()) continue;
    const auto is_left_out = [&](int node) {
      return base.is_hub(node) && !std::ranges::binary_search(group.hubs, node);
    };
    if (std::ranges::any_of(all_rows(base.nodes().size()), is_left_out)) continue;
    for (const auto& [index, node] : nodes.changed()) {
      if (node.is_hub() && (index >= base.node_count() || !base.is_hub(index))) group.hubs.push_back(index);
    }
  }
}

void require_room_for_forced(const Instance& instance, const std::vector<Forced>& forced) {
  Design alone;
  for (int arc = 0; arc < std::ssize(forced); ++arc) {
    if (!forced[arc].empty()) alone.open_arcs.push_back({arc});
  }
  if (alone.open_arcs.empty()) return;
  if (const std::vector<std::string> broken = broken_limits(instance, alone); !broken.empty())
    throw InputError("with the forced arcs alone, " + broken.front());
}

Layout without_forced_arcs(const Variant& variant, std::vector<Node>& nodes, std::vector<Arc>& arcs) {
  const Instance& instance = variant.instance();
  Layout layout = instance.layout();
  const auto is_forced = [&](int arc) { return variant.standing(arc).is_forced(); };
  for (int arc = 0; instance.has_layout() && arc < instance.arc_count(); ++arc) {
    if (!is_forced(arc)) continue;
    for (const int node : {arcs[arc].tail, arcs[arc].head}) {
      if (std::exchange(nodes[node].max_arcs, std::nullopt))
        layout.groups.push_back(group_at(instance, node, layout.groups));
    }
    for (int other = 0; layout.no_crossings && other < instance.arc_count(); ++other) {
      if (lines_cross(instance, arc, other)) forbid_units(arcs[other]);
    }
  }
  for (Group& group : layout.groups) group.max_open -= static_cast<std::int64_t>(std::erase_if(group.arcs, is_forced));
  return layout;
}

void weigh_layout(const Instance& instance, const Instance& base, Relation& relation) {
  for (int node = 0; node < base.node_count(); ++node)
    relation.weigh(-instance.nodes()[node].max_arcs.value_or(unlimited_units),
                   -base.nodes()[node].max_arcs.value_or(unlimited_units));
  for (std::size_t index = 0; index < base.layout().groups.size(); ++index) {
    const Group& group = instance.layout().groups[index];
    const Group& before = base.layout().groups[index];
    relation.weigh(-group.max_open, -before.max_open);
    relation.weigh(group.hubs.size(), before.hubs.size());
  }
}

}  // namespace ndcl

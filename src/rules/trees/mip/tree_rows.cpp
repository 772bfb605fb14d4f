#include "rules/trees/mip/tree_rows.hpp"

#include <map>

#include "rules/trees/graph/route_trees.hpp"

namespace ndcl {

TreeRows::TreeRows(const Network& network, const Columns& columns, int first)
    : network_(network), columns_(columns), first_(first) {
  if (!network.trees) return;
  std::vector<CommodityId> firsts(network.trees->count());
  std::map<std::pair<CommodityId, NodeId>, std::map<ArcId, std::vector<int>>> flows;
  for (const CommodityId id : network.commodities.ids()) {
    const int tree = network.trees->tree_of(id);
    if (tree < 0) continue;
    if (!firsts[tree].exists()) firsts[tree] = id;
    for (const int flow : columns.flows_of(id)) {
      const ArcId arc = columns.use_of(flow).arc;
      if (const NodeId node = network.trees->owner_of(network, tree, arc); node.exists())
        flows[{firsts[tree], node}][arc].push_back(flow);
    }
  }
  for (auto& [place, by_arc] : flows) {
    if (by_arc.size() < 2) continue;
    for (auto& [arc, own] : by_arc) choices_.push_back({place.first, place.second, arc, std::move(own)});
  }
}

Name TreeRows::name_of(const char* word, CommodityId commodity, ArcId arc) const {
  const LinkId link = network_.arcs[arc].link;
  return {
      .first = commodity.number(), .second = link.number(), .third = arc == forward_arc(link) ? -1 : 1, .word = word};
}

Column TreeRows::operator[](int index) const {
  const Choice& choice = choices_[index - first_];
  return {name_of("next", choice.tree, choice.arc), 0, 0, 1};
}

void TreeRows::add_values(std::vector<std::int64_t>& values) const {
  values.reserve(end());
  for (const Choice& choice : choices_)
    values.push_back(std::ranges::any_of(choice.flows, [&](int flow) { return values[flow] > 0; }) ? 1 : 0);
}

void TreeRows::visit(const std::function<void(const Constraint&)>& visit) const {
  WholeRow sum{.right_side = 1};
  for (int at = 0; at < std::ssize(choices_); ++at) {
    const Choice& choice = choices_[at];
    for (const int flow : choice.flows) {
      visit(WholeRow{{{flow, 1}, {first_ + at, -columns_.most_copies(flow)}}}.at_most(
          name_of("follow", columns_.use_of(flow).commodity, choice.arc)));
    }
    sum.terms.push_back({first_ + at, 1});
    if (at + 1 < std::ssize(choices_) && choices_[at + 1].tree == choice.tree && choices_[at + 1].node == choice.node)
      continue;
    visit(sum.at_most({.first = choice.tree.number(), .second = choice.node.number(), .word = "tree"}));
    sum.terms.clear();
  }
}

}  // namespace ndcl

#include "rules/trees/certificate/tree_inequalities.hpp"

#include <algorithm>
#include <set>

#include "certificate/refusal.hpp"

namespace ndcl::proof {
namespace {

/// Whether the commodities of the member's tree share their destination, and so leave each node by one arc.
bool shares_destination(const Problem& problem, const Commodity& member) {
  require(!member.routing_tree.empty(), "a commodity has no routing tree");
  return std::ranges::all_of(problem.stated().commodities(), [&](const Commodity& other) {
    return other.destination == member.destination || other.routing_tree != member.routing_tree;
  });
}

}  // namespace

// Only one of the arcs carries any of the tree, and no more copies of a commodity than there are.
Inequality rebuild_kind(const Problem& problem, const ForkDerivation& cut) {
  require(!cut.choices.empty(), "a fork has no arcs");
  const auto stated = [&](int commodity) -> const Commodity& {
    require(problem.commodity(require_index(commodity, problem.commodities(), "commodity")).needs_route(),
            "a commodity needs no route");
    return problem.stated().commodities()[commodity];
  };
  const Commodity& first = stated(cut.choices.front().commodity);
  const bool by_tail = shares_destination(problem, first);
  std::set<ArcId> arcs;
  std::set<NodeId> nodes;
  Wide most = 0;
  for (const auto [commodity, number] : cut.choices) {
    require(stated(commodity).routing_tree == first.routing_tree, "the commodities of a fork are in different trees");
    const ArcId arc = require_index(number, problem.arcs(), "arc");
    require(arcs.insert(arc).second && !problem.is_private(arc),
            "an arc of a fork is listed twice, or is at a private end");
    nodes.insert(by_tail ? problem.arc(arc).tail : problem.arc(arc).head);
    most = std::max<Wide>(most, problem.commodity(CommodityId(commodity)).count);
  }
  require(nodes.size() == 1, "the arcs of a fork are not at one node");
  Inequality row{.design = {}, .flow = {}, .least = -most};
  for (const auto [commodity, arc] : cut.choices)
    row.flow[{ArcId(arc), CommodityId(commodity)}] = -(most / problem.commodity(CommodityId(commodity)).count);
  return row;
}

// Some cheapest design builds nothing on a link without load or fleet, and only one of these links can have any.
Inequality rebuild_kind(const Problem& problem, const SingleTreeDerivation& cut) {
  const NodeId node = require_index(cut.node, problem.nodes(), "node");
  const Commodity* first = nullptr;
  for (const CommodityId id : problem.commodities()) {
    if (!problem.commodity(id).needs_route()) continue;
    const Commodity& commodity = problem.stated().commodities()[id.number()];
    if (first == nullptr) first = &commodity;
    require(commodity.routing_tree == first->routing_tree, "the commodities are not all in one tree");
  }
  require(first != nullptr, "no commodity needs a route");
  Inequality row{.design = {}, .flow = {}, .least = -1};
  for (const ArcId arc : shares_destination(problem, *first) ? problem.leaving(node) : problem.entering(node)) {
    const LinkId link = problem.link_of(arc);
    if (!problem.is_private(arc) && !problem.backward(link).exists() && problem.units(link) == 1 &&
        !problem.has_fleet(link))
      row.design[link] = -1;
  }
  return row;
}

}  // namespace ndcl::proof

#include "rules/trees/cuts/tree_cuts.hpp"

#include <map>
#include <set>
#include <tuple>

#include "rules/trees/graph/route_trees.hpp"
#include "rules/vehicles/graph/vehicles.hpp"

namespace ndcl {
namespace {

// Of each tree's commodities on an arc, the one that has the largest share of its copies there speaks for the tree.
void separate_forks(const FractionalPoint& point, double least_excess, std::vector<Cut>& cuts) {
  struct Use {
    NodeId node{};
    int tree = 0;
    ArcId arc{};
    double share = 0;
    CommodityId commodity{};
  };
  const Network& network = point.network();
  std::vector<Use> uses;
  for (const ArcId arc : network.arcs.ids()) {
    for (const FractionalPoint::Flow& flow : point.flows(arc)) {
      const int tree = network.trees->tree_of(flow.commodity);
      const NodeId node = tree >= 0 ? network.trees->owner_of(network, tree, arc) : NodeId();
      const double share = flow.copies / static_cast<double>(network.commodities[flow.commodity].count);
      if (node.exists() && share > FractionalPoint::precision) uses.push_back({node, tree, arc, share, flow.commodity});
    }
  }
  std::ranges::sort(uses, {},
                    [](const Use& use) { return std::tuple(use.node, use.tree, use.arc, -use.share, use.commodity); });
  for (auto use = uses.begin(); use != uses.end();) {
    ForkDerivation fork;
    double sum = 0;
    for (const Use first = *use; use != uses.end() && use->node == first.node && use->tree == first.tree; ++use) {
      if (!fork.choices.empty() && fork.choices.back().arc == use->arc.number()) continue;
      fork.choices.push_back({use->commodity.number(), use->arc.number()});
      sum += use->share;
    }
    if (sum > 1 + least_excess) cuts.push_back(derive_fork(network, fork).value());
  }
}

}  // namespace

void separate_trees(const FractionalPoint& point, double least_excess, double least_fork_excess,
                    std::vector<Cut>& cuts) {
  const Network& network = point.network();
  for (const NodeId node : IndexRange<NodeId>{0, network.trees->is_single() ? network.node_count : 0}) {
    Cut cut = derive_single_tree(network, {node.number()}).value();
    if (cut.violation(point) > least_excess) cuts.push_back(std::move(cut));
  }
  separate_forks(point, least_fork_excess, cuts);
}

std::optional<Cut> derive_fork(const Network& network, const ForkDerivation& derivation) {
  std::set<std::pair<int, NodeId>> places;
  std::set<int> arcs;
  std::int64_t most = 0;
  for (const auto [commodity, arc] : derivation.choices) {
    if (!network.trees || !network.commodities.ids().contains(CommodityId(commodity)) ||
        !network.arcs.ids().contains(ArcId(arc)) || !arcs.insert(arc).second)
      return std::nullopt;
    const int tree = network.trees->tree_of(CommodityId(commodity));
    if (tree < 0) return std::nullopt;
    places.emplace(tree, network.trees->owner_of(network, tree, ArcId(arc)));
    most = std::max(most, network.commodities[CommodityId(commodity)].count);
  }
  if (places.size() != 1 || !places.begin()->second.exists()) return std::nullopt;
  Cut cut{.family = CutFamily::rule, .derivation = derivation, .least = -most};
  for (const auto [commodity, arc] : derivation.choices) {
    const NetworkCommodity& copies = network.commodities[CommodityId(commodity)];
    if (network.fits(copies.demand, ArcId(arc)))
      cut.flow.push_back({ArcId(arc), CommodityId(commodity), -(most / copies.count)});
  }
  return cut;
}

std::optional<Cut> derive_single_tree(const Network& network, const SingleTreeDerivation& derivation) {
  const NodeId node(derivation.node);
  if (!network.trees || !network.trees->is_single() || !network.nodes().contains(node)) return std::nullopt;
  Cut cut{.family = CutFamily::rule, .derivation = derivation, .least = -1};
  for (const ArcId arc : network.arcs_from(node, network.trees->runs_outwards(network, 0))) {
    const LinkId link = network.arcs[arc].link;
    if (network.vehicles && network.vehicles->links[link].has_fleet) continue;  // It may have empty units.
    if (network.trees->owner_of(network, 0, arc).exists() && !network.opposite(arc).exists() &&
        network.variables[link].max_units == 1)
      cut.add_units(link, -1);
  }
  return cut;
}

}  // namespace ndcl

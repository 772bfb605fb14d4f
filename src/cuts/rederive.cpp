#include "cuts/rederive.hpp"

#include <algorithm>

#include "cuts/arborescence.hpp"
#include "cuts/cutset.hpp"
#include "cuts/families.hpp"
#include "cuts/rule_cuts.hpp"
#include "rules/vehicles/cuts/vehicle_rows.hpp"

namespace ndcl {
namespace {

/// Whether the lists hold, between them, only different indices below `count`.
bool are_distinct(std::vector<int> indices, const std::vector<int>& more, int count) {
  indices.insert(indices.end(), more.begin(), more.end());
  std::ranges::sort(indices);
  return indices.empty() ||
         (indices.front() >= 0 && indices.back() < count && std::ranges::adjacent_find(indices) == indices.end());
}

bool are_routed(const Network& network, const std::vector<int>& commodities) {
  return are_distinct(commodities, {}, network.commodity_count()) &&
         std::ranges::all_of(commodities, [&](int index) { return network.commodities[CommodityId(index)].count > 0; });
}

std::optional<Cut> derive(const Network& network, const CutsetDerivation& cut) {
  if (cut.divisor < 1 || cut.divisor > limits::total_load || !are_distinct(cut.nodes, {}, network.node_count) ||
      !are_distinct(cut.flow_arcs, cut.full_arcs, network.arc_count()) || !are_routed(network, cut.commodities))
    return std::nullopt;
  ByNode<bool> inside(network.node_count);
  for (const int node : cut.nodes) inside[NodeId(node)] = true;
  const auto leaves = [&](const auto& item, bool reversed) {
    return inside[item.from(reversed)] != inside[item.to(reversed)] && (cut.both_ways || inside[item.from(reversed)]);
  };
  const auto commodity_leaves = [&](int index) {
    return leaves(network.commodities[CommodityId(index)], cut.reversed);
  };
  const auto arc_leaves = [&](int arc) { return leaves(network.arcs[ArcId(arc)], cut.reversed); };
  const auto may_be_full = [&](int arc) { return arc_leaves(arc) && network.link_of(ArcId(arc)).is_plain(); };
  const auto may_count_flow = [&](int arc) {
    return arc_leaves(arc) ||
           (leaves(network.arcs[ArcId(arc)], !cut.reversed) && network.link_of(ArcId(arc)).existing() == 0);
  };
  if (!std::ranges::all_of(cut.commodities, commodity_leaves) || !std::ranges::all_of(cut.full_arcs, may_be_full) ||
      !std::ranges::all_of(cut.flow_arcs, may_count_flow))
    return std::nullopt;
  return make_cut(network, cut);
}

std::optional<Cut> derive(const Network& network, const ThreePartitionDerivation& cut) {
  if (cut.type < 1 || cut.type > 4 || !are_distinct(cut.first_nodes, cut.second_nodes, network.node_count))
    return std::nullopt;
  return derive_three_partition(network, cut);
}

std::optional<Cut> derive(const Network& network, const IncompatibleDerivation& cut) {
  std::vector<int> arcs;
  std::vector<int> commodities;
  arcs.reserve(cut.prices.size() + cut.choices.size());
  for (const auto& price : cut.prices) arcs.push_back(price.arc);
  for (const auto& choice : cut.choices) {
    if (choice.arc >= network.arc_count()) return std::nullopt;
    commodities.push_back(choice.commodity);
  }
  if (cut.denominator < 1 || !are_distinct(arcs, {}, network.arc_count()) || !are_routed(network, commodities))
    return std::nullopt;
  return derive_incompatible(network, cut);
}

std::optional<Cut> derive(const Network& network, const PartitionDerivation& cut) {
  const auto is_divisor = [](Load divisor) { return divisor >= 1 && divisor <= limits::total_load; };
  for (const PartitionDerivation::Cover& cover : cut.covers) {
    const auto is_set = [&](const auto& set) { return are_distinct(set.nodes, {}, network.node_count); };
    if (!is_divisor(cover.divisor) || !std::ranges::all_of(cover.sets, is_set)) return std::nullopt;
  }
  if (!is_divisor(cut.divisor) || !are_distinct(cut.full_arcs, {}, network.arc_count())) return std::nullopt;
  return derive_partition(network, cut);
}

std::optional<Cut> derive(const Network& network, const ForestDerivation& cut) {
  std::vector<int> nodes;
  for (const std::vector<int>& part : cut.parts) nodes.insert(nodes.end(), part.begin(), part.end());
  return are_distinct(nodes, {}, network.node_count) ? std::optional(derive_forest(network, cut)) : std::nullopt;
}

std::optional<Cut> derive(const Network& network, const ArborescenceDerivation& cut) {
  std::vector<int> terminals;
  for (const ArborescenceDerivation::Terminal& terminal : cut.terminals) {
    terminals.push_back(terminal.node);
    std::vector<int> nodes;
    for (const auto& [node, height] : terminal.heights) {
      if (height < 0 || height > ArborescenceDerivation::most_height) return std::nullopt;
      nodes.push_back(node);
    }
    if (!are_distinct(nodes, {}, network.node_count)) return std::nullopt;
  }
  if (!are_distinct(terminals, {}, network.node_count) || !network.nodes().contains(NodeId(cut.root)))
    return std::nullopt;
  return derive_arborescence(network, cut);
}

std::optional<Cut> derive(const Network& network, const LayoutDerivation& cut) { return derive_limit(network, cut); }
std::optional<Cut> derive(const Network& network, const ForkDerivation& cut) { return derive_fork(network, cut); }
std::optional<Cut> derive(const Network& network, const SingleTreeDerivation& cut) {
  return derive_single_tree(network, cut);
}

std::optional<Cut> derive(const Network& network, const BalanceDerivation& cut) { return derive_balance(network, cut); }

std::optional<Cut> derive(const Network& network, const SecondCapacityDerivation& cut) {
  return derive_second_capacity(network, cut);
}

}  // namespace

std::optional<Cut> rederive(const Network& network, const Derivation& derivation) {
  std::optional<Cut> cut = std::visit([&](const auto& kind) { return derive(network, kind); }, derivation);
  return cut && (!cut->design.empty() || !cut->flow.empty()) ? cut : std::nullopt;
}

}  // namespace ndcl

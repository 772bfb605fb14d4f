#include "cuts/partition.hpp"

#include <algorithm>
#include <cmath>
#include <iterator>
#include <limits>
#include <map>
#include <utility>

#include "cuts/cutset.hpp"
#include "cuts/families.hpp"
#include "cuts/odd_sums.hpp"

namespace ndcl {
namespace {

constexpr std::size_t most_covers = 1000;  // Elimination takes the cube of their number.

template <class Id>
std::vector<Id> united(const std::vector<Id>& one, const std::vector<Id>& other) {
  std::vector<Id> both;
  both.reserve(one.size() + other.size());
  std::set_union(one.begin(), one.end(), other.begin(), other.end(), std::back_inserter(both));
  return both;
}

/// Appends the terms of the cover, and returns its right side.
Load append_cover(const Network& network, const PartitionDerivation::Cover& cover, std::vector<DesignTerm>& terms) {
  std::vector<ArcId> arcs;
  std::vector<CommodityId> commodities;
  ByNode<std::uint8_t> inside(network.node_count);
  for (const PartitionDerivation::NodeSet& set : cover.sets) {
    const std::vector<NodeId> nodes = to_ids<NodeId>(set.nodes);
    for (const NodeId node : nodes) inside[node] = 1;
    for (const NodeId node : nodes) {
      std::ranges::copy_if(network.arcs_from(node, set.reversed), std::back_inserter(arcs),
                           [&](ArcId arc) { return inside[network.arcs[arc].to(set.reversed)] == 0; });
      std::ranges::copy_if(network.commodities_from(node, set.reversed), std::back_inserter(commodities),
                           [&](CommodityId id) { return inside[network.commodities[id].to(set.reversed)] == 0; });
    }
    for (const NodeId node : nodes) inside[node] = 0;
  }
  const auto drop_repeats = [](auto& ids) {
    std::sort(ids.begin(), ids.end());
    ids.erase(std::unique(ids.begin(), ids.end()), ids.end());
  };
  if (cover.sets.size() > 1) {
    drop_repeats(arcs);
    drop_repeats(commodities);
  }
  Load demand = 0;
  for (const CommodityId id : commodities) demand += network.commodities[id].total_demand();
  const std::vector<LinkId> links = links_under(network, arcs);
  for (const LinkId link : links) demand = std::max<Load>(0, demand - network.links[link].existing());
  for (const LinkId link : links) {
    for (const VariableId size : network.sizes_of(link))
      terms.push_back({size, units_for(std::min(network.variables[size].capacity, demand), cover.divisor)});
  }
  return units_for(demand, cover.divisor);
}

}  // namespace

std::optional<Cut> derive_partition(const Network& network, PartitionDerivation derivation) {
  std::vector<DesignTerm> terms;
  Wide least = 0;
  for (const PartitionDerivation::Cover& cover : derivation.covers) least += append_cover(network, cover, terms);
  for (const ArcId arc : to_ids<ArcId>(derivation.full_arcs)) {
    if (!network.link_of(arc).is_plain()) return std::nullopt;
    terms.push_back({network.arcs[arc].link, -1});
    least -= network.link_of(arc).max_units;
  }
  std::sort(terms.begin(), terms.end(),
            [](const auto& one, const auto& other) { return one.variable < other.variable; });
  Cut cut{.family = CutFamily::partition, .least = ceil_divide<Wide>(least, derivation.divisor)};
  for (auto term = terms.begin(); term != terms.end();) {
    const VariableId variable = term->variable;
    Wide sum = 0;
    for (; term != terms.end() && term->variable == variable; ++term) sum += term->coefficient;
    const Wide coefficient = ceil_divide<Wide>(sum, derivation.divisor);
    if (coefficient > limits::total_load) return std::nullopt;
    cut.add_units(variable, static_cast<Load>(coefficient));
  }
  cut.derivation = std::move(derivation);
  return cut;
}

// The divisor is the largest capacity that is built, so that each built link counts its units once.
bool PartitionSearch::tighten(TightCover& cover) const {
  Load divisor = 0;
  double units = 0;
  for (const ArcId arc : cover.arcs)
    cover.demand = std::max<Load>(0, cover.demand - point_.network().link_of(arc).existing());
  for (const ArcId arc : cover.arcs) {
    point_.for_each_size(arc, [&](Load capacity, double own) {
      if (own > FractionalPoint::precision / 4) divisor = std::max(divisor, std::min(capacity, cover.demand));
      units += own;
    });
  }
  if (divisor == 0) return false;
  cover.derivation.divisor = divisor;
  cover.slack = units - static_cast<double>(units_for(cover.demand, divisor));
  return cover.slack < parameters_.cover_slack;
}

void PartitionSearch::add(const Border& border, double& work) {
  if (covers_.size() == most_covers) return;
  TightCover cover{.arcs = border.leaving, .demand = border.demand};
  work += 100 + 10.0 * static_cast<double>(cover.arcs.size());
  if (!tighten(cover)) return;
  for (ArcId& arc : cover.arcs) {
    if (point_.network().link_of(arc).is_shared()) arc = forward_arc(point_.network().arcs[arc].link);
  }
  std::sort(cover.arcs.begin(), cover.arcs.end());
  cover.derivation.sets.push_back({to_numbers(border.nodes), border.reversed});
  if (border.both_ways) cover.derivation.sets.push_back({to_numbers(border.nodes), true});
  cover.commodities = border.commodities;
  covers_.push_back(std::move(cover));
  work += 300;
}

// Borders without a common arc give no more than their two covers.
void PartitionSearch::unite_borders(Random& random, double effort, double& work,
                                    std::vector<PartitionDerivation>& found) {
  std::vector<std::pair<ArcId, int>> crossings;
  for (int index = 0; index < std::ssize(covers_); ++index) {
    for (const ArcId arc : covers_[index].arcs) crossings.emplace_back(arc, index);
  }
  std::sort(crossings.begin(), crossings.end());
  work += 40.0 * static_cast<double>(crossings.size());
  for (auto tries = std::ssize(crossings); tries > 0 && work < effort && covers_.size() < most_covers; --tries) {
    const auto [arc, first] = random.pick(crossings);
    const auto sharing = std::equal_range(crossings.begin(), crossings.end(), std::pair(arc, 0),
                                          [](const auto& one, const auto& other) { return one.first < other.first; });
    const int second = sharing.first[random.below(sharing.second - sharing.first)].second;
    work += 100;
    if (first == second) continue;
    const TightCover& one = covers_[first];
    const TightCover& other = covers_[second];
    TightCover both{.arcs = united(one.arcs, other.arcs), .commodities = united(one.commodities, other.commodities)};
    for (const CommodityId id : both.commodities) both.demand += point_.network().commodities[id].total_demand();
    work += 150 + 5.0 * static_cast<double>(both.arcs.size() + both.commodities.size());
    if (!tighten(both)) continue;
    both.derivation.sets = one.derivation.sets;
    std::ranges::copy(other.derivation.sets, std::back_inserter(both.derivation.sets));
    if (both.slack < 0) found.push_back({.covers = {both.derivation}});
    covers_.push_back(std::move(both));
  }
}

// Halving a sum with an odd right side gains half a unit. It loses half of the covers' slacks, and half of the units
// of each link whose coefficient is odd, or half of those that the link lacks. The columns are slacks, then links.
void PartitionSearch::halve_sums(double& work, std::vector<PartitionDerivation>& found) const {
  const auto lacking = [&](ArcId arc) { return point_.network().link_of(arc).units_missing(point_.units_under(arc)); };
  const auto is_full = [&](ArcId arc) { return lacking(arc) < point_.units_under(arc); };
  const int count = static_cast<int>(covers_.size());
  std::vector<double> weights;
  weights.reserve(covers_.size());
  for (const TightCover& cover : covers_) weights.push_back(std::max(0.0, cover.slack));
  std::map<LinkId, int> column_of;
  std::vector<ArcId> arcs;
  std::vector<ParityRow> rows;
  for (int index = 0; index < count; ++index) {
    const TightCover& cover = covers_[index];
    ParityRow row{{index}, units_for(cover.demand, cover.derivation.divisor) % 2 != 0};
    for (const ArcId arc : cover.arcs) {
      const auto [entry, is_new] = column_of.emplace(point_.network().arcs[arc].link, weights.size());
      if (is_new) {
        arcs.push_back(arc);
        weights.push_back(std::min(lacking(arc), point_.units_under(arc)));
      }
      row.columns.push_back(entry->second);
      if (is_full(arc) && point_.network().link_of(arc).max_units % 2 != 0) row.odd = !row.odd;
    }
    work += 40.0 * static_cast<double>(row.columns.size());
    rows.push_back(std::move(row));
  }
  int sums = 0;
  for (const std::vector<int>& columns : light_odd_sums(rows, weights, 1, work)) {
    PartitionDerivation sum{.divisor = 2};
    for (const int column : columns) {
      if (column < count) {
        sum.covers.push_back(covers_[column].derivation);
      } else if (is_full(arcs[column - count])) {
        sum.full_arcs.push_back(arcs[column - count].number());
      }
    }
    if (sum.covers.size() < 2) continue;
    found.push_back(std::move(sum));
    if (++sums == parameters_.most_sums) return;
  }
}

std::vector<Cut> PartitionSearch::separate(Random& random, double effort, double& work) {
  std::vector<PartitionDerivation> found;
  if (covers_.size() < 2) return {};
  unite_borders(random, (work + effort) / 2, work, found);
  halve_sums(work, found);
  std::vector<Cut> cuts;
  for (PartitionDerivation& derivation : found) {
    work += 3000.0 * static_cast<double>(derivation.covers.size());
    if (std::optional<Cut> cut = derive_partition(point_.network(), std::move(derivation)))
      cuts.push_back(std::move(*cut));
  }
  return cuts;
}

}  // namespace ndcl

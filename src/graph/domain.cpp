#include "graph/domain.hpp"

#include <algorithm>
#include <utility>

#include "graph/limits/transit_bounds.hpp"
#include "graph/network.hpp"
#include "runtime/invariants.hpp"

namespace ndcl {

Domain::Domain(const Network& network) : closed_(network.links.size()) {
  for (const NetworkArc& arc : network.arcs) largest_demands_.push_back(network.links[arc.link].max_load());
  for (const DesignVariable& variable : network.variables) units_.push_back({0, variable.max_units});
}

bool Domain::allows(const Network& network, LinkId link) const {
  return std::ranges::any_of(network.arcs_over[link], [&](ArcId arc) { return allows(arc); });
}

bool Domain::allows(const Network& network, ArcUse use) const {
  if (!listed_.empty()) return std::ranges::binary_search(listed_[use.commodity], use.arc);
  const NetworkCommodity& commodity = network.commodities[use.commodity];
  const NetworkArc& arc = network.arcs[use.arc];
  if (commodity.count == 0 || !allows(use.arc, commodity.demand) || arc.head == commodity.origin ||
      arc.tail == commodity.destination)
    return false;
  if (const Reach::Own reach = network.reach.of(use.commodity); !reach.has(arc.tail) || !reach.has(arc.head))
    return false;
  if (const NodeId end = std::max(arc.tail, arc.head); end.number() >= network.rewriting->first_private_node())
    return end == commodity.origin || end == commodity.destination;
  return !network.is_limited(use.commodity) ||
         network.transit_bounds->can_pass(commodity.origin, arc.tail, arc.head, commodity.destination,
                                          network.limits[use.commodity] - network.transits[use.arc]);
}

std::vector<ArcId> Domain::arcs_of(const Network& network, CommodityId commodity) const {
  if (!listed_.empty()) return listed_[commodity];
  std::vector<ArcId> arcs;
  for (const ArcId arc : network.arcs.ids()) {
    if (allows(network, {arc, commodity})) arcs.push_back(arc);
  }
  return arcs;
}

void Domain::keep_only(ByCommodity<std::vector<ArcId>> arcs) { listed_ = std::move(arcs); }

void Domain::narrow(VariableId variable, UnitRange range) {
  UnitRange& own = units_[variable];
  own = {std::max(own.least, range.least), std::min(own.most, range.most)};
  ensure(own.least <= own.most, "a domain leaves every variable a value");
}

void Domain::propagate(const Network& network, LinkId link) {
  if (!network.links[link].is_plain()) propagate_sizes(network, link);
  if (units_[link].most > 0 || network.links[link].existing() > 0) return;
  closed_[link] = 1;
  for (const ArcId arc : network.arcs_over[link]) remove(arc);
}

void Domain::propagate_sizes(const Network& network, LinkId link) {
  const VariableId activation = network.activation_of(link);
  const IndexRange<VariableId> sizes = network.sizes_of(link);
  bool is_forced = false;
  for (const VariableId size : sizes) is_forced = is_forced || units_[size].least > 0;
  const bool has_its_size = is_forced && network.links[link].catalogue().one_size;
  int allowed = 0;
  VariableId last;
  for (const VariableId size : sizes) {
    if (units_[activation].most == 0 || (has_its_size && units_[size].least == 0)) narrow(size, {0, 0});
    if (units_[size].most == 0) continue;
    ++allowed;
    last = size;
  }
  narrow(activation, {is_forced ? 1 : 0, allowed > 0 ? 1 : 0});
  if (units_[activation].least > 0 && allowed == 1) narrow(last, {1, unlimited_units});
}

}  // namespace ndcl

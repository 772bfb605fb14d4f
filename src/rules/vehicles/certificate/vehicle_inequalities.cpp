#include "rules/vehicles/certificate/vehicle_inequalities.hpp"

#include "certificate/refusal.hpp"

namespace ndcl::proof {

Inequality rebuild_kind(const Problem& problem, const BalanceDerivation& cut) {
  const Instance& stated = problem.stated();
  require_index(cut.node, IndexRange<NodeId>{0, stated.node_count()}, "node");
  require(!cut.fleet.empty(), "a fleet has no name");
  Inequality row;
  row.counts_spare_units = true;
  for (int link = 0; link < stated.arc_count(); ++link) {
    const Arc& arc = stated.arcs()[link];
    const int sign = (arc.tail == cut.node ? 1 : 0) - (arc.head == cut.node ? 1 : 0);
    for (int size = 0; sign != 0 && size < arc.size_count(); ++size) {
      if (arc.size(size).returning_fleet == cut.fleet) row.design[problem.sizes(LinkId(link))[size]] = sign;
    }
  }
  require(!row.design.empty(), "the fleet has no arc at the node");
  return row;
}

// A unit that holds all second demand does no more by being larger.
Inequality rebuild_kind(const Problem& problem, const SecondCapacityDerivation& cut) {
  const ArcId arc = require_index(cut.arc, problem.arcs(), "arc");
  const LinkId link = problem.link_of(arc);
  require(link.number() < problem.stated().arc_count() && problem.stated().arcs()[link.number()].existing_capacity == 0,
          "the arc has no second capacity");
  Inequality row;
  row.counts_spare_units = true;
  row.weighed = {arc};
  if (problem.direction(link) == Direction::shared) row.weighed = {ArcId(link.number()), problem.backward(link)};
  for (const VariableId size : problem.sizes(link)) row.design[size] = problem.second_capacity(size);
  return row;
}

}  // namespace ndcl::proof

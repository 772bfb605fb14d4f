#include "rules/layout/certificate/layout_inequality.hpp"

#include "certificate/refusal.hpp"
#include "rules/layout/model/layout.hpp"

namespace ndcl::proof {

Inequality rebuild_kind(const Problem& problem, const LayoutDerivation& cut) {
  const Instance& stated = problem.stated();
  Inequality row;
  // Only a variable that is 0 or 1 says whether the link has a unit. Leaving any other out weakens the row.
  const auto count = [&](LinkId link) {
    if (problem.units(link) == 1) row.design[link] = -1;
  };
  if (cut.kind == LayoutDerivation::Kind::max_arcs) {
    require_index(cut.index, IndexRange<NodeId>{0, stated.node_count()}, "node");
    require(stated.nodes()[cut.index].max_arcs.has_value(), "the node has no max_arcs");
    row.least = -*stated.nodes()[cut.index].max_arcs;
    for (int arc = 0; arc < stated.arc_count(); ++arc) {
      if (stated.arcs()[arc].tail == cut.index || stated.arcs()[arc].head == cut.index) count(LinkId(arc));
    }
  } else if (cut.kind == LayoutDerivation::Kind::group) {
    require(cut.index >= 0 && cut.index < std::ssize(stated.layout().groups), "there is no such group");
    const Group& group = stated.layout().groups[cut.index];
    row.least = -group.max_open;
    for (const int arc : group.arcs) count(LinkId(arc));
    for (const int node : group.hubs) count(problem.hub_link(node));
  } else {
    for (const int arc : {cut.index, cut.other})
      count(require_index(arc, IndexRange<LinkId>{0, stated.arc_count()}, "arc"));
    require(stated.layout().no_crossings && lines_cross(stated, cut.index, cut.other),
            "the two arcs may both be built");
    row.least = -1;
  }
  return row;
}

}  // namespace ndcl::proof

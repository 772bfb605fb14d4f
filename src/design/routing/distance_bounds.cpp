#include "design/routing/distance_bounds.hpp"

namespace ndcl {

double capacity_rate(const Link& link, Load total_demand) {
  if (link.capacity == 0 || link.capacity >= total_demand) return 0;
  return link.fixed_cost * (1 / static_cast<double>(link.capacity) - 1 / static_cast<double>(total_demand));
}

DistanceBounds::DistanceBounds(const Digraphs& graphs, const Network& stated, bool reversed, const Deadline& deadline) {
  ByArc<double> lengths;
  lengths.reserve(stated.arcs.size());
  for (const NetworkArc& arc : stated.arcs) lengths.push_back(arc.unit_cost);
  routing_ = Distances(graphs, lengths, reversed, deadline);
  const Load total = stated.total_demand;
  for (const ArcId arc : lengths.ids()) lengths[arc] = capacity_rate(stated.link_of(arc), total);
  building_ = Distances(graphs, lengths, reversed, deadline);
}

}  // namespace ndcl

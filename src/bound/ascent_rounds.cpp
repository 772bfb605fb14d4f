#include "bound/ascent_rounds.hpp"

#include <algorithm>
#include <boost/pending/disjoint_sets.hpp>
#include <vector>

#include "bound/dual_ascent.hpp"

namespace ndcl {
namespace {

// Ascents may pay where a forest on the first paths leaves this many times their length unpaid in fixed costs.
constexpr double least_unpaid_ratio = 2;
// From this ratio on they start at once, since steps would be far too slow.
constexpr double sure_unpaid_ratio = 8;
// Below it, they start if an exact pass confirms less than this share of what the first steps gain.
constexpr double least_confirmed = 0.25;
// A further ascent starts from this share of each w, and spends the rest anew.
constexpr double kept_share = 0.8;
// It follows as long as the last one raised the bound by this share; from then on steps gain more.
constexpr double least_ascent_gain = 0.01;
// The sets of one ascent stop growing after this much work, in rough nanoseconds.
constexpr double most_ascent_work = 1e9;

/// The paths of the last exact pass as averaged flows, and the units that they need as the averaged design.
DualStart averages_of_paths(const Relaxation& relaxation) {
  const Network& network = relaxation.state().network;
  DualStart start{.design = std::vector<double>(network.links.size())};
  for (const CommodityId commodity : network.starting.all()) {
    const auto demand = static_cast<double>(network.commodities[commodity].total_demand());
    for (const ArcId arc : relaxation.paths()[commodity]) {
      start.averages.push_back({arc.number(), commodity.number(), 1});
      start.design[network.arcs[arc].link.number()] += demand / static_cast<double>(network.link_of(arc).capacity);
    }
  }
  for (const LinkId link : network.links.ids()) {
    double& units = start.design[link.number()];
    if (units > 0) units = std::clamp(units, 1.0, static_cast<double>(network.links[link].max_units));
  }
  return start;
}

/// The fixed costs that the loads leave unpaid, when each pays its share of a full unit, on the cheapest forest that
/// spans the paths' links. An ascent ignores capacity, so such a forest is about the most that it can price.
double unpaid_cost(const Relaxation& relaxation) {
  const Network& network = relaxation.state().network;
  ByLink<Load> loads(network.links.size());
  for (const CommodityId commodity : network.starting.all()) {
    for (const ArcId arc : relaxation.paths()[commodity])
      loads[network.arcs[arc].link] += network.commodities[commodity].total_demand();
  }
  std::vector<ArcId> used;
  for (const ArcId arc : network.arcs.ids()) {
    if (loads[network.arcs[arc].link] > 0) used.push_back(arc);
  }
  std::ranges::stable_sort(used, {}, [&](ArcId arc) { return network.link_of(arc).fixed_cost; });
  boost::disjoint_sets_with_storage<> trees(network.node_count);
  double unpaid = 0;
  for (const ArcId arc : used) {
    const NetworkArc& data = network.arcs[arc];
    if (trees.find_set(data.tail.number()) == trees.find_set(data.head.number())) continue;
    trees.union_set(data.tail.number(), data.head.number());
    const Link& link = network.links[data.link];
    unpaid +=
        link.fixed_cost * std::max(0.0, 1 - static_cast<double>(loads[data.link]) / static_cast<double>(link.capacity));
  }
  return unpaid;
}

}  // namespace

void AscentRounds::note_pass(const Relaxation& relaxation, double confirmed) {
  if (phase_ == Phase::trying_steps) phase_ = confirmed < least_confirmed ? Phase::ascending : Phase::over;
  if (phase_ != Phase::unmeasured) return;
  best_ = relaxation.estimate();
  const double unpaid = relaxation.state().uses_linking ? unpaid_cost(relaxation) : 0;
  phase_ = unpaid > least_unpaid_ratio * best_ ? Phase::trying_steps : Phase::over;
  if (unpaid > sure_unpaid_ratio * best_) phase_ = Phase::ascending;
}

void AscentRounds::run(Relaxation& relaxation) {
  const AscentRule rule{.kept = rounds_ > 0 ? kept_share : 0, .round = rounds_, .most_work = most_ascent_work};
  const Ascended ascended = ascend(relaxation, graphs_, rule, deadline_);
  if (!deadline_.passed()) relaxation.move_centre(ascended.start);
  ++rounds_;
}

void AscentRounds::note_ascent(Relaxation& relaxation) {
  if (relaxation.estimate() <= (1 + least_ascent_gain) * best_) phase_ = Phase::over;
  best_ = std::max(best_, relaxation.estimate());
  relaxation.move_centre(averages_of_paths(relaxation));
}

}  // namespace ndcl

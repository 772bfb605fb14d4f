#include "bound/opening/opening.hpp"

#include <algorithm>
#include <boost/pending/disjoint_sets.hpp>
#include <utility>
#include <vector>

#include "bound/opening/dual_ascent.hpp"
#include "bound/relaxation/readings.hpp"

namespace ndcl {
namespace {

constexpr double most_ascent_work = 1e9;    // The sets of one ascent stop growing after this, in rough nanoseconds.
constexpr double seconds_per_price = 3e-7;  // To give it a slot in the support, and to take the exact pass.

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

/// What the paths of the last exact pass put on the links, and what they pay for routing.
struct PathTotals {
  ByLink<Load> loads;
  double routing_cost = 0;
};

PathTotals totals_of_paths(const Relaxation& relaxation) {
  const Network& network = relaxation.state().network;
  PathTotals totals{.loads = ByLink<Load>(network.links.size())};
  for (const CommodityId commodity : network.starting.all()) {
    const Load demand = network.commodities[commodity].total_demand();
    for (const ArcId arc : relaxation.paths()[commodity]) {
      totals.loads[network.arcs[arc].link] += demand;
      totals.routing_cost += static_cast<double>(demand) * network.arcs[arc].unit_cost;
    }
  }
  return totals;
}

/// The fixed costs that the loads leave unpaid, when each pays its share of a full unit, on the cheapest forest that
/// spans the paths' links. An ascent ignores capacity, so such a forest is about the most that it can price.
double unpaid_cost(const Network& network, const ByLink<Load>& loads) {
  std::vector<ArcId> used;
  for (const ArcId arc : network.arcs.ids()) {
    if (loads[network.arcs[arc].link] > 0) used.push_back(arc);
  }
  std::ranges::stable_sort(used, {}, [&](ArcId arc) { return network.link_of(arc).opening_cost(); });
  boost::disjoint_sets_with_storage<> trees(network.node_count);
  double unpaid = 0;
  for (const ArcId arc : used) {
    const NetworkArc& data = network.arcs[arc];
    if (trees.find_set(data.tail.number()) == trees.find_set(data.head.number())) continue;
    trees.union_set(data.tail.number(), data.head.number());
    const Link& link = network.links[data.link];
    unpaid += link.opening_cost() *
              std::max(0.0, 1 - static_cast<double>(loads[data.link]) / static_cast<double>(link.capacity));
  }
  return unpaid;
}

/// What the loads beyond the existing capacities would pay as their share of full units. The first bound lacks that.
double overflow_cost(const Network& network, const ByLink<Load>& loads) {
  double cost = 0;
  for (const LinkId id : loads.ids()) {
    const Link& link = network.links[id];
    if (link.existing() > 0 && loads[id] > link.existing())
      cost += link.fixed_cost * static_cast<double>(loads[id] - link.existing()) / static_cast<double>(link.capacity);
  }
  return cost;
}

}  // namespace

void Opening::consider(const Relaxation& relaxation, double confirmed) {
  if (phase_ == Phase::trying_steps) phase_ = confirmed < parameters_.least_confirmed ? Phase::ascending : Phase::over;
  if (phase_ != Phase::unmeasured) return;
  phase_ = Phase::over;
  if (!relaxation.state().uses_linking) return;
  const Network& network = relaxation.state().network;
  const PathTotals totals = totals_of_paths(relaxation);
  best_ = relaxation.estimate();
  routing_ = totals.routing_cost;
  const double paid = std::max(0.0, best_ - routing_) + overflow_cost(network, totals.loads);
  if (unpaid_cost(network, totals.loads) > parameters_.least_unpaid_ratio * paid) phase_ = Phase::trying_steps;
}

void Opening::try_arborescence() {
  if (arborescence_ && routing_ + arborescence_->value() > parameters_.least_arborescence_factor * best_)
    phase_ = Phase::rooting;
}

std::int64_t Opening::run(Relaxation& relaxation, std::int64_t most_steps, const std::function<bool()>& goes_on) {
  const Network& network = relaxation.state().network;
  if (ascents_ == 0 && allows_arborescence_ && network.arc_count() > network.link_count()) {
    arborescence_ = grow_arborescence(network, deadline_);
    // An ordinary ascent is far slower on two-way links, so it comes first only if other commodities may gain by it.
    if (arborescence_ && arborescence_->ties_all) try_arborescence();
  }
  stage_ = phase_ == Phase::ascending ? "ascent" : phase_ == Phase::rooting ? "arborescence" : "primal-dual";
  if (phase_ == Phase::primal_dual) return take_steps(relaxation, most_steps, goes_on);
  if (phase_ == Phase::rooting) relaxation.price_first_cut(std::move(arborescence_->cut), arborescence_->price);
  const AscentRule rule{.kept = ascents_ > 0 && phase_ != Phase::rooting ? parameters_.kept_share : 0,
                        .seed = ascents_,
                        .most_work = most_ascent_work};
  if (ascents_ == 0) before_ascent_ = snapshot(relaxation);
  const DualStart ascended = ascend(relaxation, graphs_, rule, deadline_);
  if (!deadline_.passed()) relaxation.move_centre(ascended);
  ++ascents_;
  return 0;
}

std::int64_t Opening::take_steps(Relaxation& relaxation, std::int64_t most, const std::function<bool()>& goes_on) {
  if (!primal_dual_) primal_dual_.emplace(relaxation, graphs_, primal_dual_parameters_, deadline_);
  const std::int64_t before = primal_dual_->steps();
  if (before >= batch_end_) {
    const auto done = static_cast<double>(before);
    batch_end_ = static_cast<std::int64_t>(done + std::max(parameters_.fewest_steps, parameters_.batch_growth * done));
  }
  while (primal_dual_->steps() < batch_end_ && primal_dual_->steps() - before < most && !deadline_.passed()) {
    primal_dual_->step();
    if (goes_on && !goes_on()) break;
  }
  // Its first steps are worse than the ascent, as a bound and as a guide.
  const std::int64_t steps = primal_dual_->steps() - before;
  if (static_cast<double>(primal_dual_->steps()) < parameters_.fewest_steps || deadline_.passed()) return steps;
  const DualStart collected = primal_dual_->collect();
  const double seconds = seconds_per_price * static_cast<double>(collected.prices.link_prices.size());
  if (seconds > parameters_.most_handover_share * (deadline_.limit() - deadline_.seconds())) {
    hand_over(relaxation);
  } else {
    relaxation.move_centre(collected);
  }
  return steps;
}

void Opening::hand_over(Relaxation& relaxation) {
  phase_ = Phase::over;
  primal_dual_.reset();
  relaxation.step_control().set(parameters_.handover_step, parameters_.handover_weight);
}

void Opening::note_pass(Relaxation& relaxation) {
  const double before = std::exchange(best_, std::max(best_, relaxation.estimate()));
  if (phase_ == Phase::rooting) {
    phase_ = Phase::over;
    before_ascent_ = {};
    return relaxation.move_centre(averages_of_paths(relaxation));
  }
  if (phase_ == Phase::ascending) {
    if (best_ <= (1 + parameters_.least_ascent_gain) * before) phase_ = Phase::over;
    if (best_ > before && best_ - routing_ > parameters_.least_ascent_factor * (before - routing_) &&
        PrimalDual::suits(relaxation.state().network))
      phase_ = Phase::primal_dual;
    try_arborescence();
    // Where capacities set the price, an ascent loses, and steps would take long to undo it.
    const DualStart earlier = std::exchange(before_ascent_, {});
    const bool has_lost = ascents_ == 1 && relaxation.estimate() < before;
    return relaxation.move_centre(has_lost ? earlier : averages_of_paths(relaxation));
  }
  if (phase_ == Phase::over || primal_dual_->steps() < batch_end_) return;
  batch_values_.push_back(relaxation.estimate());
  if (batch_values_.size() < 3) return;
  const auto last_two = batch_values_.end() - 2;
  if (std::max(last_two[0], last_two[1]) - *std::max_element(batch_values_.begin(), last_two) <=
      parameters_.least_gain * best_)
    hand_over(relaxation);
}

}  // namespace ndcl

#include "bound/opening/opening.hpp"

#include <algorithm>
#include <boost/pending/disjoint_sets.hpp>
#include <utility>
#include <vector>

#include "bound/opening/dual_ascent.hpp"
#include "bound/opening/transshipment.hpp"
#include "bound/relaxation/readings.hpp"

namespace ndcl {
namespace {

constexpr double most_ascent_work = 1e9;  // The sets of one ascent stop growing after this, in rough nanoseconds.
// Steps that have gained this share of what seems left are converging: on long paths the averages cost far too much.
constexpr double far_share = 0.25;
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

void Opening::begin(Phase phase) {
  phase_ = phase;
  marks_.clear();
}

double Opening::rate(int passes) const {
  const Mark& first = marks_[marks_.size() - 1 - passes];
  return (marks_.back().value - first.value) / (marks_.back().work - first.work);
}

void Opening::consider(const Relaxation& relaxation, double confirmed, double work) {
  if (phase_ == Phase::over) return;
  best_ = std::max(best_, relaxation.estimate());
  marks_.push_back({relaxation.estimate(), work + (marks_.empty() ? 0 : marks_.back().work)});
  if (phase_ == Phase::unmeasured) {
    weigh_first_paths(relaxation);
  } else if (phase_ == Phase::trying_steps && confirmed < parameters_.least_confirmed) {
    begin(Phase::ascending);
  } else {
    phase_ = Phase::stepping;
    watch_steps(relaxation);
  }
}

void Opening::weigh_first_paths(const Relaxation& relaxation) {
  const Network& network = relaxation.state().network;
  const PathTotals totals = totals_of_paths(relaxation);
  routing_ = totals.routing_cost;
  const double paid = std::max(0.0, best_ - routing_) + overflow_cost(network, totals.loads);
  phase_ = !relaxation.state().uses_linking                                             ? Phase::over
           : unpaid_cost(network, totals.loads) > parameters_.least_unpaid_ratio * paid ? Phase::trying_steps
                                                                                        : Phase::stepping;
}

void Opening::watch_steps(const Relaxation& relaxation) {
  // The first steps of a regime lose while the support fills, so only the second half counts.
  const int passes = static_cast<int>(marks_.size()) / 2;
  if (passes < parameters_.watched_passes) return;
  const double gain = (marks_.back().value - marks_[marks_.size() - 1 - passes].value) / passes;
  const double left = averaged_cost(relaxation.state()) - best_;
  const bool has_come_far = marks_.back().value - marks_.front().value > far_share * left;
  if (has_come_far || left < std::max(parameters_.least_stalled_gap * best_, parameters_.most_passes_to_go * gain))
    return;
  steps_rate_ = std::max(0.0, rate(passes));
  steps_work_ = marks_.back().work;
  begin(ascents_ == 0                                   ? Phase::ascending
        : PrimalDual::suits(relaxation.state().network) ? Phase::primal_dual
                                                        : Phase::over);
}

void Opening::keep_centre(const Relaxation& relaxation) {
  earlier_ = snapshot(relaxation);
  earlier_value_ = relaxation.estimate();
}

void Opening::try_arborescence() {
  if (arborescence_ && routing_ + arborescence_->value() > parameters_.least_arborescence_factor * best_)
    phase_ = Phase::rooting;
}

std::int64_t Opening::run(Relaxation& relaxation, std::int64_t most_steps, const std::function<bool()>& goes_on) {
  const Network& network = relaxation.state().network;
  if (phase_ == Phase::shipping) return ship(relaxation);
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
                        .most_work = std::min(most_ascent_work, steps_work_)};
  if (ascents_ == 0) keep_centre(relaxation);
  const DualStart ascended = ascend(relaxation, graphs_, rule, deadline_);
  if (!deadline_.passed()) relaxation.move_centre(ascended);
  ++ascents_;
  return 0;
}

std::int64_t Opening::ship(Relaxation& relaxation) {
  stage_ = "transshipment";
  if (const std::optional<DualStart> prices = price_transshipment(relaxation.state().network)) {
    keep_centre(relaxation);
    relaxation.move_centre(*prices);
  } else {
    phase_ = Phase::over;
  }
  return 0;
}

std::int64_t Opening::take_steps(Relaxation& relaxation, std::int64_t most, const std::function<bool()>& goes_on) {
  if (!primal_dual_) {
    keep_centre(relaxation);
    primal_dual_.emplace(relaxation, graphs_, primal_dual_parameters_, deadline_);
  }
  const std::int64_t before = primal_dual_->steps();
  if (before >= batch_end_) {
    const auto done = static_cast<double>(before);
    batch_end_ = static_cast<std::int64_t>(done + std::max(parameters_.fewest_steps, parameters_.batch_growth * done));
  }
  while (primal_dual_->steps() < batch_end_ && primal_dual_->steps() - before < most && !deadline_.passed()) {
    primal_dual_->step();
    const bool is_in_vain =
        best_ <= (1 + parameters_.least_gain) * earlier_value_ && best_ > (1 - parameters_.narrow_gap) * cost_;
    if (is_in_vain && primal_dual_->pairs() > parameters_.most_pairs) {
      const std::int64_t steps = primal_dual_->steps() - before;
      hand_over(relaxation);
      return steps;
    }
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
    has_taken_in_ = true;
  }
  return steps;
}

void Opening::hand_over(Relaxation& relaxation) {
  phase_ = Phase::over;
  primal_dual_.reset();
  const DualStart earlier = std::exchange(earlier_, {});
  if (!has_taken_in_) return;
  if (relaxation.estimate() > earlier_value_) {
    relaxation.step_control().set(parameters_.handover_step, parameters_.handover_weight);
  } else {
    relaxation.move_centre(earlier);
  }
}

void Opening::note_pass(Relaxation& relaxation, double work) {
  const double before = std::exchange(best_, std::max(best_, relaxation.estimate()));
  if (phase_ == Phase::rooting) {
    phase_ = Phase::over;
    earlier_ = {};
    relaxation.move_centre(averages_of_paths(relaxation));
  } else if (phase_ == Phase::shipping) {
    phase_ = Phase::over;
    const DualStart earlier = std::exchange(earlier_, {});
    if (relaxation.estimate() < before) relaxation.move_centre(earlier);
  } else if (phase_ == Phase::ascending) {
    judge_ascent(relaxation, before);
  } else if (phase_ == Phase::primal_dual && primal_dual_->steps() >= batch_end_) {
    marks_.push_back({relaxation.estimate(), primal_dual_->work() + work * static_cast<double>(marks_.size())});
    judge_batch(relaxation);
  }
}

void Opening::judge_ascent(Relaxation& relaxation, double before) {
  if (best_ <= (1 + parameters_.least_ascent_gain) * before) begin(Phase::stepping);
  if (best_ > before && best_ - routing_ > parameters_.least_ascent_factor * (before - routing_) &&
      PrimalDual::suits(relaxation.state().network))
    begin(Phase::primal_dual);
  // Where capacities set the price, an ascent loses, and steps would take long to undo it.
  const bool has_lost = ascents_ == 1 && relaxation.estimate() < before;
  if (has_lost) phase_ = Phase::shipping;
  try_arborescence();
  const DualStart earlier = std::exchange(earlier_, {});
  relaxation.move_centre(has_lost ? earlier : averages_of_paths(relaxation));
}

void Opening::judge_batch(Relaxation& relaxation) {
  if (marks_.size() < 3) return;
  const auto last_two = marks_.end() - 2;
  const double gain = std::max(last_two[0].value, last_two[1].value) -
                      std::ranges::max_element(marks_.begin(), last_two, {}, &Mark::value)->value;
  const bool has_faded = gain <= parameters_.least_gain * best_;
  has_converged_ = has_faded && relaxation.estimate() > earlier_value_;
  if (has_faded || (steps_rate_ > 0 && rate(2) < steps_rate_)) hand_over(relaxation);
}

}  // namespace ndcl

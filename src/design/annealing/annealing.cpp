#include "design/annealing/annealing.hpp"

#include <algorithm>
#include <cmath>
#include <optional>
#include <utility>

#include "design/annealing/crew.hpp"
#include "design/annealing/regions.hpp"
#include "design/flows/reoptimise.hpp"
#include "design/routing/repair.hpp"

namespace ndcl {
namespace {

constexpr double report_period = 5;  // Moves for each open link. A report is checked, which takes about that long.

class Chain {
 public:
  Chain(const Guide& guide, const ChainSetup& setup, const DesignParameters& parameters, const Budget& budget)
      : guide_(guide),
        setup_(setup),
        parameters_(parameters),
        budget_(budget),
        deadline_(budget.deadline()),
        random_(setup.seed) {}

  ChainResult run(const Pieces& start) {
    Routing first(guide_.network(), start, setup_.units);
    Penalty penalty(guide_.network(), parameters_.penalty);
    penalty.set_weights(first_weight(setup_.mode, parameters_.penalty), guide_);
    if (!Repair(first, penalty, guide_, parameters_.repair, random_, deadline_).complete()) return {};
    if (guide_.offers().empty()) return ChainResult::of(first);  // No load has a choice that costs anything.
    take_measure(first);
    const double began = deadline_.seconds();
    ChainResult toured;
    if (Regions regions(guide_, first, profile_, setup_, parameters_, random_); regions.suit()) {
      toured = cool(regions, first, penalty);
      crew_.emplace(guide_, Routing(guide_.network(), regions.pieces()), std::move(penalty), profile_, setup_,
                    parameters_, budget_);
    } else {
      crew_.emplace(guide_, std::move(first), std::move(penalty), profile_, setup_, parameters_, budget_);
      cool();
    }
    if (crew_->is_promising()) relieve();
    crew_->disband();
    ChainResult& result = crew_->result();
    result.worker_seconds = (deadline_.seconds() - began) * setup_.workers;
    result.moves += toured.moves;
    result.move_statistics.add(toured.move_statistics);
    finish();
    return std::move(result);
  }

 private:
  [[nodiscard]] bool is_finish() const {
    return setup_.mode == PenaltyMode::strict || setup_.mode == PenaltyMode::rerouting;
  }

  void take_measure(const Routing& first) {
    open_links_ = static_cast<double>(first.open_links().size());
    const AnnealingParameters& annealing = parameters_.annealing;
    profile_ = profile_of(first);
    smoothing_share_ = std::max(0.0, 1 - profile_.routing_ratio / annealing.smoothed_ratio);
    temperature_unit_ =
        profile_.key_path_cost * std::lerp(1.0, annealing.packing_heat, profile_.packs_sites() ? 1 : smoothing_share_);
    const PenaltyParameters& penalty = parameters_.penalty;
    schedule_.emplace(setup_.mode, profile_.packs_sites() ? penalty.packing_augmented_share : penalty.augmented_share,
                      open_links_, penalty, setup_.stiffness);
  }

  [[nodiscard]] double smoothing(double used) const {
    const AnnealingParameters& annealing = parameters_.annealing;
    const double last = annealing.last_smoothing;
    return smoothing_share_ * (is_finish() ? geometric(last, parameters_.chain.finishing_decay * last, used)
                                           : geometric(annealing.first_smoothing, last, used));
  }

  Epoch next_epoch(double used, std::int64_t moves, double overloaded) {
    const double last_part = parameters_.annealing.last_part;
    PenaltySchedule::Stage stage = schedule_->next(used, static_cast<double>(moves), overloaded);
    stage.update.smoothing = smoothing(used) + smoothing_share_ * setup_.extra_smoothing;
    const FleetParameters& fleets = parameters_.penalty.fleets;
    if (!is_finish() && setup_.units.empty())
      stage.update.exactness = std::lerp(fleets.first_exactness, fleets.last_exactness, used);
    if (setup_.ramps) stage.update.ramp = geometric(1, parameters_.annealing.last_ramp, used);
    return {temperature_unit_ * geometric(setup_.first_temperature, setup_.last_temperature, used), stage,
            geometric(is_finish() ? last_part : 1, last_part, used),
            setup_.mode == PenaltyMode::rerouting && stage.update.quadratic_weight > 0};
  }

  void cool() {
    const double share = 1 - parameters_.annealing.flow_reserve * guide_.network().divisibility;
    const std::int64_t& moves = crew_->result().moves;
    for (double used = 0; (used = budget_.used(moves) / share) < 1;) {
      crew_->run_epoch(next_epoch(used, moves, crew_->faults()));
      report();
    }
  }

  /// Each tour has the epoch of its middle. The last ones get ever shorter, so that no border keeps its overload.
  ChainResult cool(Regions& regions, const Routing& first, Penalty& penalty) {
    const RegionParameters& own = parameters_.regions;
    ChainResult totals;
    const double at_first = budget_.used(0);
    for (double used = 0; (used = budget_.used(totals.moves)) < 1 - own.shortest_tour / 4;) {
      const double wanted =
          totals.moves > 0 ? own.visit_moves * open_links_ * (used - at_first) / static_cast<double>(totals.moves) : 0;
      const double longest = std::min(own.longest_tour, (1 - used) / 3);
      const double share =
          std::min(1 - used, std::max(std::min(wanted, longest), std::min(own.shortest_tour, wanted > 0 ? wanted : 1)));
      Epoch epoch = next_epoch(used + share / 2, totals.moves, regions.overloaded());
      epoch.penalty.update.adapt = false;
      penalty.update(epoch.penalty.update, first, guide_);
      regions.tour(epoch, penalty, budget_.part(share), share, totals);
    }
    return totals;
  }

  void report() {
    const ChainResult& result = crew_->result();
    const auto moves = static_cast<double>(result.moves);
    if (!setup_.report || result.best.cost >= reported_cost_ || moves < next_report_) return;
    setup_.report(result.best);
    reported_cost_ = result.best.cost;
    next_report_ = moves + report_period * std::max<double>(open_links_, 2 * Crew::shortest_epoch);
  }

  /// Goes on past the budget while many overloaded links get fewer. Repair is more thorough, but slow on many.
  void relieve() {
    int fewest = crew_->faults();
    for (int idle = 0; idle < parameters_.annealing.most_idle_epochs &&
                       crew_->faults() > parameters_.annealing.most_repaired && !deadline_.passed();) {
      crew_->run_epoch({temperature_unit_ * setup_.last_temperature, {.update = {.adapt = true}, .urgency = 1}});
      idle = crew_->faults() < fewest ? 0 : idle + 1;
      fewest = std::min(fewest, crew_->faults());
    }
  }

  void finish() {
    Routing& routing = crew_->routing();
    ChainResult& result = crew_->result();
    crew_->penalty().update({}, routing, guide_);
    if (crew_->faults() <= parameters_.annealing.most_repaired && crew_->is_promising() &&
        Repair(routing, crew_->penalty(), guide_, parameters_.repair, random_, deadline_).remove_faults())
      crew_->record();
    if (guide_.network().has_divisible_demand()) {
      Plan plan =
          reoptimise_flows(routing, guide_, parameters_, random_, budget_.part(parameters_.annealing.flow_share));
      if (plan.cost < result.best.cost) result.best = std::move(plan);
    }
    if (!result.best.exists()) result.faults = Faults::of(routing);
    if (result.best.exists() && guide_.network().vehicles) complete_returns(result.best);
  }

  /// Between two minimum-cost flows, the moves only mend the empty runs.
  void complete_returns(Plan& plan) const {
    Routing routing(guide_.network(), plan.pieces, plan.units);
    Trial(routing, crew_->penalty()).plan_returns(1);
    if (routing.faults() == 0 && routing.cost() < plan.cost) plan = routing.plan();
  }

  const Guide& guide_;
  const ChainSetup& setup_;
  const DesignParameters& parameters_;
  const Budget& budget_;
  const Deadline& deadline_;
  Random random_;
  Profile profile_;  ///< At the start, like the next.
  double open_links_ = 0;
  double temperature_unit_ = 0;
  double smoothing_share_ = 0;
  std::optional<PenaltySchedule> schedule_;
  std::optional<Crew> crew_;
  double reported_cost_ = std::numeric_limits<double>::infinity();
  double next_report_ = 0;
};

}  // namespace

ChainResult ChainResult::of(Routing& routing) {
  ChainResult result{.faults = Faults::of(routing)};
  if (result.faults.empty() && is_complete(routing.network(), routing.pieces())) routing.save_to(result.best);
  return result;
}

ChainResult anneal(const Guide& guide, const Pieces& start, const ChainSetup& setup, const DesignParameters& parameters,
                   const Budget& budget) {
  return Chain(guide, setup, parameters, budget).run(start);
}

}  // namespace ndcl

#include "design/search.hpp"

#include <algorithm>
#include <cmath>
#include <memory>
#include <utility>

#include "bound/relaxation/readings.hpp"
#include "design/routing/repair.hpp"
#include "runtime/parallel.hpp"

namespace ndcl {

bool Search::has_hard_capacities() const {
  const Load total = network().total_demand;
  return total > 0 && network().is_plain() && std::ranges::all_of(network().links, [&](const Link& link) {
           return link.max_units <= 1 || link.fixed_cost == 0 || link.capacity >= total;
         });
}

bool Search::suits_augmented_lagrangian() const {
  return network().equal_demands || network().coarse_pieces >= parameters.chain.many_pieces || profile.packs_sites();
}

double Search::programmed_share() const {
  return network().has_divisible_demand() && has_hard_capacities() ? network().divisibility * (1 - profile.idle_share)
                                                                   : 0;
}

Guide Search::guide_to(ByVariable<double> design) const {
  const DualState& state = relaxation.state();
  return {fractional_point(state, std::move(design)), shadow_prices(state), searched, promising, parameters.guide};
}

Routing Search::route_greedily(ByVariable<double> design, double weight, int most_workers, Random& random) const {
  struct Replica {
    Replica(const Search& search, const Guide& guide, double weight, Random& random)
        : routing(search.network(), {}),
          penalty(search.network(), search.parameters.penalty),
          repair(routing, penalty, guide, search.parameters.repair, random, search.deadline) {
      penalty.set_weights(weight, guide);
    }
    Routing routing;
    Penalty penalty;
    Repair repair;
  };
  const Guide guide = guide_to(std::move(design));
  const int count =
      network().has_divisible_demand() || network().trees || network().vehicles
          ? 1
          : std::clamp(network().commodity_count() / parameters.repair.fewest_shared_pieces, 1, most_workers);
  std::vector<std::unique_ptr<Replica>> replicas(count);
  std::vector<Repair*> repairs(count);
  run_tasks(count, [&](int at) {
    replicas[at] = std::make_unique<Replica>(*this, guide, weight, random);
    repairs[at] = &replicas[at]->repair;
  });
  count > 1 ? Repair::complete_together(repairs) : void(repairs.front()->complete());
  return std::move(replicas.front()->routing);
}

ChainSetup Search::chain_for(const Turn& turn, Random& random) const {
  const ChainParameters& chain = parameters.chain;
  const double leisure = std::min(1.0, moves_per_link / chain.ample_moves);
  const double scale =
      std::clamp(std::min(std::sqrt(gap / chain.wide_gap), std::cbrt(leisure)), chain.least_temperature_scale, 1.0);
  const double heat =
      turn.is_only_chain && scale == 1 ? std::min(chain.most_heat, std::sqrt(moves_per_link / chain.ample_moves)) : 1;
  return {
      .first_temperature = scale * chain.first_temperature * (turn.heritage.empty() ? heat : chain.child_temperature),
      .last_temperature = scale * chain.last_temperature,
      .workers = turn.workers,
      .seed = random.bits(),
      .mode = suits_augmented_lagrangian() ? PenaltyMode::augmented : PenaltyMode::linear,
      .extra_smoothing = network().is_plain() ? 0 : chain.hurried_smoothing * (1 - leisure),
      // Of many short chains, half see the true steps, where ramps would lead all to the same designs.
      .ramps = turn.workers == workers || random.chance(0.5),
      .times_moves = times_moves,
      // In a repeatable run, designs must reach the incumbent in a fixed order.
      .report = turn.budget.is_counted() ? nullptr : report};
}

ChainResult Search::rework_best(PenaltyMode mode, double temperature, const Turn& turn, Random& random) const {
  ChainSetup chain = chain_for(turn, random);
  chain.first_temperature = temperature * chain.last_temperature;
  chain.last_temperature = parameters.chain.finishing_decay * chain.first_temperature;
  chain.mode = mode;
  chain.ramps = false;
  chain.units = best.units;
  return anneal(guide_to(relaxation.state().design), best.pieces, chain, parameters, turn.budget);
}

}  // namespace ndcl

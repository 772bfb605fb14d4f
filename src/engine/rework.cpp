#include "engine/rework.hpp"

#include <algorithm>
#include <utility>

#include "design/annealing/annealing.hpp"
#include "design/routing/repair.hpp"
#include "engine/parameters.hpp"

namespace ndcl {
namespace {

// Repair takes every link as half built, since the ways that it needs are those that the relaxation had no use for.
Guide guide_of(const Rework& task, const SearchNetwork& searched, const DesignParameters& parameters) {
  const Network& network = searched.network();
  ByVariable<double> units(network.links.size(), Rework::unknown_units);
  ByLink<double> prices(network.links.size());
  for (const LinkId link : IndexRange<LinkId>{0, network.stated_links}) {
    units[link] = task.moves > 0 ? task.fractional_units[link.number()] : Rework::unknown_units;
    prices[link] = task.shadow_prices[link.number()] / network.instance.load_scale();
  }
  return {{network, std::move(units), {}}, std::move(prices), searched, network.domain, parameters.guide};
}

Plan repaired(const Pieces& start, const ByVariable<std::int64_t>& units, const Guide& guide,
              const DesignParameters& parameters, std::uint64_t seed, const Deadline& deadline) {
  Routing routing(guide.network(), start, units);
  Penalty penalty(guide.network(), parameters.penalty);
  penalty.set_weights(1, guide);
  Random random(seed);
  Repair repair(routing, penalty, guide, parameters.repair, random, deadline);
  return repair.complete() && repair.remove_faults() ? routing.plan() : Plan{};
}

}  // namespace

std::optional<Design> run_rework(const Instance& instance, const Rework& task, const Parameters& parameters,
                                 const Deadline& deadline) {
  const Network network(instance);
  if (network.copies == 0) return Design{};
  const Digraphs graphs(network);
  const SearchNetwork searched(network, graphs, deadline);
  const Guide guide = guide_of(task, searched, parameters.design);
  const Pieces start = searched.turned(to_pieces(network, network.rewriting->rewrite(task.start)));
  const ChainSetup chain{.first_temperature = parameters.rework.first_temperature,
                         .last_temperature = parameters.rework.last_temperature,
                         .seed = task.seed,
                         .units = ruled_units_of(network, task.start)};
  const Plan plan = task.moves > 0
                        ? anneal(guide, start, chain, parameters.design, Budget::of_work(deadline, task.moves)).best
                        : repaired(start, chain.units, guide, parameters.design, task.seed, deadline);
  if (!plan.exists()) return std::nullopt;
  return network.rewriting->restore(to_design(network, searched.turned(plan.pieces), plan.units));
}

}  // namespace ndcl

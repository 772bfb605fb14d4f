#pragma once

#include "design/flows/reoptimise.hpp"
#include "design/heuristic.hpp"
#include "design/routing/repair.hpp"

namespace ndcl::heuristics {

/// Completes the user's start or else the relaxation's last paths, and takes the overload off them. What is left
/// of that goes to the flow program, if demand is divisible.
struct RepairPaths final : Heuristic {
  RepairPaths() : Heuristic("repair", Role::first) {}

  [[nodiscard]] bool applies(const Search& /*search*/, const Turn& /*turn*/) const override { return true; }

  /// With an endless budget, it gives up when it stalls.
  ChainResult run(const Search& search, const Turn& turn, Random& random) const override {
    constexpr double moves_per_reroute = 0.2;  // They take about as long.
    const Network& network = search.network();
    Routing routing(
        network,
        !search.start.empty() ? search.start : search.searched.turned(undivided(network, search.relaxation.paths())),
        search.start_units);
    Penalty penalty(network, search.parameters.penalty);
    // Every link is charged half: the Lagrangian paths are scattered, and the search will gather them.
    const Guide guide = search.guide_to(ByVariable<double>(network.links.size(), 0.5));
    // In a round, the shadow prices say which links are scarce.
    if (!turn.budget.is_endless()) penalty.set_weights(1, guide);
    Repair repair(routing, penalty, guide, search.parameters.repair, random, search.deadline);
    if (!repair.complete()) return {.faults = search.deadline.passed() ? Faults{} : Faults::of(routing, true)};
    repair.remove_faults(turn.budget.is_endless() ? std::nullopt
                                                  : std::optional(turn.budget.part(1, moves_per_reroute)));
    ChainResult result = ChainResult::of(routing);
    if (!result.best.exists() && network.has_divisible_demand()) {
      constexpr double moves_per_pivot = 2;  // They take about as long.
      result.best = reoptimise_flows(routing, guide, search.parameters, random, turn.budget.part(1, moves_per_pivot));
    }
    return result;
  }
};

}  // namespace ndcl::heuristics

#pragma once

#include <algorithm>
#include <cmath>
#include <utility>

#include "bound/relaxation/readings.hpp"
#include "design/heuristic.hpp"
#include "design/routing/repair.hpp"

namespace ndcl::heuristics {

/// A diving heuristic that perturbs the objective: the relaxation gets fixed costs that push it towards whole units.
/// Nothing is fixed, so it cannot become infeasible. The pieces are routed on the rounded design, and a chain follows.
struct Dive final : Heuristic {
  /// The dive may take this share of the turn.
  double share = 0.45;
  /// It takes this share instead if the chain has few moves for each piece, which it needs more.
  double hurried_share = 0.15;
  /// Few is less than this: about what it takes to gather scattered pieces.
  double hurried_moves = 12;
  /// Each fixed cost is off by up to this share, so that one dive differs from the next.
  double cost_noise = 0.11;
  /// It takes this many stages unless its budget ends first; fewer leave the design fractional, and more gain nothing.
  double stages = 42;
  /// In the last stage, an unbuilt link is dearer by e to this power, and a built one as much cheaper.
  double last_perturbation = 1.5;
  /// Its step is held at this many base steps. Changing costs let every step gain, and longer ones blur the design.
  double step = 0.7;
  /// The same with sites to pack, which cost far more than the mean link that sets the base step.
  double site_step = 2;
  /// The weight of the newest paths, with which the averages keep up with the stages.
  double weight = 0.11;
  /// The restricted steps in a stage; the costs change too little for more to pay.
  int steps_per_stage = 6;
  /// An exact pass comes only this often, since the support already holds most paths.
  int stages_per_pass = 5;
  /// The weight of its design in the chain's guide; the root's has the rest, and keeps other good links in play.
  double guide_weight = 0.7;

  Dive() : Heuristic("dive", Role::start) {}

  [[nodiscard]] bool applies(const Search& /*search*/, const Turn& /*turn*/) const override { return true; }

  [[nodiscard]] bool leaves_noisy_routes() const override { return true; }

  ChainResult run(const Search& search, const Turn& turn, Random& random) const override {
    ByVariable<double> dived;
    const Guide guide = descend(search, turn, random, dived);
    if (search.deadline.passed()) return {};
    ByVariable<double> design = round_design(search.network(), dived, search.relaxation.pool().cuts());
    for (const VariableId variable : design.ids()) design[variable] = std::max(design[variable], dived[variable]);
    const Pieces start = search.route_greedily(std::move(design), 1, turn.workers, random).pieces();
    return anneal(guide, start, search.chain_for(turn, random), search.parameters, turn.budget.rest());
  }

 private:
  // A link's cost is multiplied by exp(p (1 - 2 z)), where z is its fractional design and p grows with the progress.
  // Only the design and the guide outlive the dive's own multipliers.
  Guide descend(const Search& search, const Turn& turn, Random& random, ByVariable<double>& dived) const {
    constexpr double moves_per_stage = 1000;  // They take about as long.
    const DualState& root = search.relaxation.state();
    const double moves = search.round_moves / static_cast<double>(root.network.coarse_pieces);
    const Budget budget = turn.budget.part(moves < hurried_moves ? hurried_share : share, moves_per_stage);
    ByLink<double> first(root.network.links.size());
    for (const LinkId link : first.ids())
      first[link] =
          (turn.heritage.empty() ? 1 : std::exp(turn.heritage[link])) * (1 + cost_noise * (2 * random.unit() - 1));
    ByLink<double> factors = first;
    PerturbedRelaxation relaxation(search.relaxation);
    const double held = search.profile.packs_sites() ? site_step : step;
    relaxation.step_control().cap_limit(held);
    const ByVariable<double>& design = relaxation.state().design;
    for (int stage = 1;; ++stage) {
      const double progress = std::max(budget.used(stage - 1), stage / stages);
      if (progress >= 1) break;
      for (const LinkId link : factors.ids())
        factors[link] = first[link] * std::exp(last_perturbation * progress * (1 - 2 * std::min(1.0, design[link])));
      relaxation.scale_fixed_costs(factors);
      relaxation.step_control().set(held, weight);
      for (int left = steps_per_stage; left > 0 && !search.deadline.passed(); --left) relaxation.restricted_step();
      if (stage % stages_per_pass == 0 && !relaxation.extend_support()) break;
    }
    dived = design;
    ByVariable<double> mixed = root.design;
    for (const VariableId variable : mixed.ids())
      mixed[variable] = std::lerp(mixed[variable], dived[variable], guide_weight);
    return {fractional_point(relaxation.state(), std::move(mixed)), shadow_prices(root), search.searched,
            search.promising, search.parameters.guide};
  }
};

}  // namespace ndcl::heuristics

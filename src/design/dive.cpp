#include "design/dive.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "bound/relaxation/readings.hpp"

namespace ndcl {

Dive::Dive(const Relaxation& root, const SearchNetwork& searched, const DesignParameters& parameters,
           const Deadline& deadline)
    : network_(root.state().network),
      root_(root),
      searched_(searched),
      parameters_(parameters),
      deadline_(deadline),
      perturbed_(root) {}

void Dive::step(const ByLink<double>& factors, double step_share, int steps, bool extend_support) {
  if (!usable_) return;
  perturbed_.scale_fixed_costs(factors);
  perturbed_.step_control().raise_to(step_share);
  for (int step = 0; step < steps && !deadline_.passed(); ++step) perturbed_.restricted_step();
  if (extend_support && !deadline_.passed()) usable_ = perturbed_.extend_support();
}

// A link's cost is multiplied by exp(p (1 - 2 z)), where z is its fractional design and p grows with the progress.
double Dive::descend(const ByLink<double>& factors, const Budget& budget) {
  const DiveParameters& dive = parameters_.dive;
  ByLink<double> perturbed(network_.links.size());
  int rounds = 0;
  for (;; ++rounds) {
    const double used = budget.used(rounds);
    const double progress = std::max(
        used, std::clamp(used / dive.spare_share, (rounds + 1) / dive.most_rounds, (rounds + 1) / dive.usual_rounds));
    if (progress >= 1) break;
    for (const LinkId link : perturbed.ids()) {
      const double exponent = dive.last_perturbation * progress * (1 - 2 * std::min(1.0, design()[link]));
      perturbed[link] = factors[link] * std::exp(exponent);
    }
    step(perturbed, dive.step, dive.steps_per_round, (rounds + 1) % dive.rounds_per_pass == 0);
  }
  // With its exact pass, following takes about one round more than its steps alone.
  const int rounds_to_follow = dive.following_steps / dive.steps_per_round + 1;
  return rounds_to_follow * budget.used(rounds) / std::max(1, rounds);
}

void Dive::follow(const Routing& routing) {
  const double exponent = parameters_.dive.following_perturbation;
  ByLink<double> perturbed(network_.links.size());
  for (const LinkId link : perturbed.ids())
    perturbed[link] = std::exp(routing.usage(link).load > 0 ? -exponent : exponent);
  step(perturbed, 1, parameters_.dive.following_steps, true);
}

const Guide& Dive::guide() {
  ByVariable<double> mixed = root_.state().design;
  for (const VariableId variable : mixed.ids())
    mixed[variable] = std::lerp(mixed[variable], design()[variable], parameters_.dive.guide_weight);
  return guide_.emplace(fractional_point(perturbed_.state(), std::move(mixed)), shadow_prices(root_.state()), searched_,
                        parameters_.guide);
}

}  // namespace ndcl

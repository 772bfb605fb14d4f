#include "design/dive.hpp"

#include <algorithm>
#include <cmath>

namespace ndcl {
namespace {

constexpr double hasty_rounds = 42;    // A dive takes more rounds than these
constexpr double leisure_share = 0.3;  // only while they fit into this share of its allowance.
constexpr double most_rounds = 100;
constexpr double most_pressure = 1.5;
constexpr double dive_heat = 1.05;
constexpr int steps_per_round = 6;
constexpr int rounds_per_pass = 5;
constexpr double following_tilt = 0.6;
constexpr int following_steps = 20;
constexpr double tilted_weight = 0.7;  // In the guide's design; the rest is the root's.

}  // namespace

Dive::Dive(const Network& network, const Relaxation& root, const DistanceBounds& bounds)
    : network_(network), root_(root), bounds_(bounds), tilted_(root) {
  tilted_.use_knapsacks(false);
}

double Dive::descend(const std::vector<double>& factors, const Allowance& allowance) {
  const Deadline& deadline = allowance.deadline();
  std::vector<double> costs(network_.arcs.size());
  int round = 1;
  for (;; ++round) {
    const double used = allowance.used(round - 1);
    const double progress = std::max(used, std::clamp(used / leisure_share, round / most_rounds, round / hasty_rounds));
    if (progress >= 1) break;
    for (int arc = 0; arc < network_.arc_count(); ++arc) {
      const double tilt = most_pressure * progress * (1 - 2 * std::min(1.0, design()[arc]));
      costs[arc] = network_.arcs[arc].fixed_cost * factors[arc] * std::exp(tilt);
    }
    tilted_.set_fixed_costs(costs);
    tilted_.reheat(dive_heat);
    for (int step = 0; step < steps_per_round && !deadline.passed(); ++step) tilted_.cheap_step();
    if (deadline.passed() || (round % rounds_per_pass == 0 && !tilted_.exact_pass().complete)) break;
  }
  return allowance.used(round - 1) / std::max(1, round - 1);
}

void Dive::follow(const Routing& routing, const Deadline& deadline) {
  std::vector<double> costs(network_.arcs.size());
  for (int arc = 0; arc < network_.arc_count(); ++arc) {
    const bool open = routing.lane(arc).load > 0;
    costs[arc] = network_.arcs[arc].fixed_cost * std::exp(open ? -following_tilt : following_tilt);
  }
  tilted_.set_fixed_costs(costs);
  tilted_.reheat(1);
  for (int step = 0; step < following_steps && !deadline.passed(); ++step) tilted_.cheap_step();
  if (!deadline.passed()) tilted_.exact_pass();
}

const Guide& Dive::guide() {
  std::vector<double> mixed = root_.design();
  for (std::size_t arc = 0; arc < mixed.size(); ++arc) mixed[arc] = std::lerp(mixed[arc], design()[arc], tilted_weight);
  return guide_.emplace(tilted_.point(std::move(mixed)), root_.rents(), bounds_);
}

}  // namespace ndcl

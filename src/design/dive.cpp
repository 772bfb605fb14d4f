#include "design/dive.hpp"

#include <algorithm>
#include <cmath>

namespace ndcl {
namespace {

constexpr double cost_noise = 0.11;
constexpr double most_rounds = 42;
constexpr double most_pressure = 1.5;
constexpr double dive_heat = 1.05;
constexpr int steps_per_round = 6;
constexpr int rounds_per_pass = 5;

}  // namespace

std::vector<double> dive(const Network& network, Relaxation relaxation, const Allowance& allowance, Random& random) {
  const Deadline& deadline = allowance.deadline();
  relaxation.use_knapsacks(false);
  std::vector<double> costs(network.arcs.size());
  std::vector<double> noisy;  // The noise makes one dive differ from the next.
  for (const NetworkArc& arc : network.arcs)
    noisy.push_back(arc.fixed_cost * (1 + cost_noise * (2 * random.unit() - 1)));
  double progress = 0;
  for (int round = 1; (progress = std::max(allowance.used(round - 1), round / most_rounds)) < 1; ++round) {
    const double pressure = most_pressure * progress;
    for (int arc = 0; arc < network.arc_count(); ++arc) {
      costs[arc] = noisy[arc] * std::exp(pressure * (1 - 2 * std::min(1.0, relaxation.design()[arc])));
    }
    relaxation.set_fixed_costs(costs);
    relaxation.reheat(dive_heat);
    for (int step = 0; step < steps_per_round && !deadline.passed(); ++step) relaxation.cheap_step();
    if (deadline.passed() || (round % rounds_per_pass == 0 && !relaxation.exact_pass().complete)) break;
  }
  return relaxation.design();
}

}  // namespace ndcl

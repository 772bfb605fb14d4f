#include "bound/split_scores.hpp"

#include <algorithm>
#include <cmath>

namespace ndcl {
namespace {

constexpr double least_fraction = 0.02;  // The averaged design is no more exact than this.
constexpr double distance_power = 2.5;   // Short moves are absorbed by other fractional arcs.
constexpr double least_promise = 1e-6;

}  // namespace

double SplitScores::scale(int arc, double distance) const {
  return network_.arcs[arc].fixed_cost * std::pow(distance, distance_power);
}

// The mean over all arcs counts as one more observation.
double SplitScores::promise(int arc, int side, double distance) const {
  const Tally& all = overall_.at(side);
  const Tally& own = by_arc_[arc].at(side);
  const double mean = all.count > 0 ? all.sum / all.count : 1;
  return scale(arc, distance) * std::max(least_promise, (own.sum + mean) / (own.count + 1));
}

int SplitScores::choose(const std::vector<double>& design) const {
  int chosen = -1;
  double best = 0;
  for (int arc = 0; arc < network_.arc_count(); ++arc) {
    const double fraction = design[arc] - std::floor(design[arc]);
    if (std::min(fraction, 1 - fraction) < least_fraction) continue;
    const double score = promise(arc, 0, fraction) * promise(arc, 1, 1 - fraction);
    if (score <= best) continue;
    best = score;
    chosen = arc;
  }
  return chosen;
}

// A gain after a short move is mostly the climb's own, and would pass for a huge rate.
void SplitScores::learn(int arc, int side, double distance, double gain) {
  const double rate = gain / scale(arc, std::max(distance, 0.25));
  for (Tally* tally : {&by_arc_[arc].at(side), &overall_.at(side)}) {
    tally->sum += rate;
    ++tally->count;
  }
}

}  // namespace ndcl

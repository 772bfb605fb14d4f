#include "bound/tree/pseudo_costs.hpp"

#include <algorithm>

namespace ndcl {
namespace {

constexpr double least_rate = 1e-6;  // So that a branch that has gained nothing does not hide the other in the product.

}  // namespace

// The mean over all branchings of its kind counts as one more observation.
double PseudoCosts::expected_gain(const Candidate& candidate, bool upper) const {
  const Disjunction& disjunction = candidate.disjunction;
  const Tally& all = (disjunction.is_on_flow() ? all_commodities_ : all_links_).at(upper ? 1 : 0);
  const Tally& own =
      (disjunction.is_on_flow() ? by_commodity_[disjunction.use.commodity] : by_variable_[disjunction.variable])
          .at(upper ? 1 : 0);
  const double mean = all.count > 0 ? all.sum / all.count : 1;
  return candidate.stake * (upper ? candidate.up : candidate.down) *
         std::max(least_rate, (own.sum + mean) / (own.count + 1));
}

std::optional<Candidate> PseudoCosts::choose(const std::vector<Candidate>& candidates) const {
  std::optional<Candidate> chosen;
  double best = 0;
  for (const Candidate& candidate : candidates) {
    const double score = expected_gain(candidate, false) * expected_gain(candidate, true);
    if (chosen && score <= best) continue;
    best = score;
    chosen = candidate;
  }
  return chosen;
}

void PseudoCosts::learn(const Candidate& candidate, bool upper, double gain) {
  if (candidate.stake == 0) return;
  const Disjunction& disjunction = candidate.disjunction;
  const double distance = std::max(upper ? candidate.up : candidate.down, parameters_.least_distance);
  const double rate = gain / (candidate.stake * distance);
  for (DownAndUp* branches :
       {disjunction.is_on_flow() ? &by_commodity_[disjunction.use.commodity] : &by_variable_[disjunction.variable],
        disjunction.is_on_flow() ? &all_commodities_ : &all_links_}) {
    Tally& tally = branches->at(upper ? 1 : 0);
    tally.sum += rate;
    ++tally.count;
  }
}

}  // namespace ndcl

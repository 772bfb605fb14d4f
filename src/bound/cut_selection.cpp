#include "bound/cut_selection.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "bound/relaxation/readings.hpp"
#include "cuts/rule_cuts.hpp"

namespace ndcl {
namespace {

constexpr double least_effort = 1e5;  // In nanoseconds, so that a tiny instance, whose steps take no time, gets cuts.

}  // namespace

CutSelection::CutSelection(const std::set<CutFamily>& families, bool adaptive, const SeparationParameters& parameters,
                           std::uint64_t seed)
    : adaptive_(adaptive), parameters_(parameters), relaxes_rules_(families.contains(CutFamily::rule)), random_(seed) {
  for (const CutFamily family : separated_families) {
    shares_[family] = families.contains(family) ? 1 : 0;
    any_ = any_ || families.contains(family);
  }
}

// A cut of the last separation has raised the bound by about its multiplier times its violation. A family's share
// follows its recent gain per effort, against the best family's.
void CutSelection::review(const Relaxation& relaxation, Statistics& statistics) {
  const CutPool& pool = relaxation.pool();
  for (int index = 0; index < pool.size(); ++index) {
    const double gain = relaxation.state().centre.cut[index] * pool.cut(index).found_violation;
    if (pool.age_of(index) > 0 || gain <= 0) continue;
    gained_[pool.cut(index).family] += gain;
    Activity& counts = statistics.of("cuts", to_string(pool.cut(index).family));
    ++counts.successes;
    counts.gain += gain;
  }
  if (!adaptive_) return;
  double best = 0;
  for (const CutFamily family : separated_families) {
    if (spent_[family] > 0) best = std::max(best, gained_[family] / spent_[family]);
  }
  for (const CutFamily family : separated_families) {
    if (spent_[family] == 0) continue;
    const double wanted = best > 0 ? std::sqrt(gained_[family] / spent_[family] / best) : 0;
    shares_[family] = std::max(parameters_.least_family_share, wanted);
    gained_[family] *= parameters_.gain_memory;
    spent_[family] *= parameters_.gain_memory;
  }
}

void CutSelection::run(Relaxation& relaxation, double dual_work, const Deadline& deadline, Statistics& statistics) {
  const double began = deadline.seconds();
  review(relaxation, statistics);
  double shares = 0;
  for (const CutFamily family : separated_families) shares += shares_[family];
  ByFamily<double> effort;
  for (const CutFamily family : separated_families) {
    effort[family] =
        std::max(parameters_.effort_share * dual_work, least_effort) * shares_[family] / std::max(1.0, shares);
    spent_[family] += effort[family];
  }

  const CutPool& pool = relaxation.pool();
  std::vector<const Cut*> active;
  for (int index = 0; index < pool.size(); ++index) {
    if (relaxation.state().centre.cut[index] > 0 && !pool.cut(index).is_of_vehicles())
      active.push_back(&pool.cut(index));
  }
  const FractionalPoint point = fractional_point(relaxation.state(), relaxation.state().all_units());
  std::vector<Cut> candidates = separate(point, effort, active, parameters_, random_.bits(), deadline);

  if (relaxes_rules_) std::ranges::move(separate_rules(point, parameters_), std::back_inserter(candidates));
  ByVariable<int> new_cuts(point.network().variables.size());
  std::vector<Cut> chosen;
  for (Cut& cut : candidates) {
    double overlap = 0;
    double links = 0;
    for (const DesignTerm& term : cut.design) {
      if (!point.is_fractional(term.variable)) continue;
      overlap += new_cuts[term.variable];
      ++links;
    }
    const double most = cut.flow.empty() ? parameters_.most_overlap : parameters_.most_flow_overlap;
    if ((overlap > most * links && cut.family != CutFamily::rule) || pool.contains(cut)) continue;
    for (const DesignTerm& term : cut.design) new_cuts[term.variable] += cut.is_of_vehicles() ? 0 : 1;
    ++found_[cut.family];
    ++statistics.of("cuts", to_string(cut.family)).tries;
    cut.found_violation = cut.violation(point);
    chosen.push_back(std::move(cut));
  }
  relaxation.add_cuts(std::move(chosen));
  // The families share their walks over node sets, so the time is parted as the effort is.
  const double seconds = deadline.seconds() - began;
  for (const CutFamily family : separated_families) {
    if (shares_[family] > 0) statistics.of("cuts", to_string(family)).seconds += seconds * shares_[family] / shares;
  }
}

}  // namespace ndcl

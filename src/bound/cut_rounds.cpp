#include "bound/cut_rounds.hpp"

#include <algorithm>
#include <cmath>

namespace ndcl {
namespace {

constexpr double separation_share = 0.35;  // Of the dual work since the last round.
constexpr double most_crowding = 1;

}  // namespace

CutRounds::CutRounds(const std::set<CutFamily>& families, bool thrifty, std::uint64_t seed)
    : thrifty_(thrifty), random_(seed) {
  for (const CutFamily family : separated_families) {
    shares_[family] = families.contains(family) ? 1 : 0;
    any_ = any_ || families.contains(family);
  }
}

// A cut of the last round has raised the bound by about its multiplier times its violation. A family's share follows
// its recent gain per effort, against the best family's. A small share remains, so that it can come back.
void CutRounds::review(const Relaxation& relaxation) {
  const CutPool& pool = relaxation.pool();
  for (int index = 0; index < pool.size(); ++index) {
    if (pool.rounds(index) == 0)
      gained_[pool.cut(index).family] += relaxation.multipliers().cut[index] * pool.cut(index).found_violation;
  }
  double best = 0;
  for (const CutFamily family : separated_families) {
    if (spent_[family] > 0) best = std::max(best, gained_[family] / spent_[family]);
  }
  for (const CutFamily family : separated_families) {
    if (spent_[family] == 0) continue;
    const double wanted = best > 0 ? std::sqrt(gained_[family] / spent_[family] / best) : 0;
    shares_[family] = std::max({0.02, 0.6 * shares_[family], wanted});
    gained_[family] *= 0.7;
    spent_[family] *= 0.7;
  }
}

int CutRounds::run(Relaxation& relaxation, double dual_work, const Deadline& deadline) {
  if (thrifty_) review(relaxation);
  double shares = 0;
  for (const CutFamily family : separated_families) shares += shares_[family];
  ByFamily<double> effort;
  for (const CutFamily family : separated_families) {
    effort[family] = std::max(separation_share * dual_work, 1e5) * shares_[family] / std::max(1.0, shares);
    spent_[family] += effort[family];
  }

  const CutPool& pool = relaxation.pool();
  std::vector<const Cut*> active;
  for (int index = 0; index < pool.size(); ++index) {
    if (relaxation.multipliers().cut[index] > 0) active.push_back(&pool.cut(index));
  }
  const FractionalPoint point = relaxation.point();
  std::vector<Cut> candidates = separate(point, effort, active, random_.bits(), deadline);

  // Cuts on the same arcs pull the same way, so each fractional arc takes only a few new ones.
  std::vector<int> crowding(point.network().arcs.size());
  std::vector<Cut> chosen;
  for (Cut& cut : candidates) {
    double crowd = 0;
    double arcs = 0;
    for (const DesignTerm& term : cut.design) {
      if (!point.is_fractional(term.arc)) continue;
      crowd += crowding[term.arc];
      ++arcs;
    }
    if (crowd > most_crowding * arcs || pool.contains(cut)) continue;
    for (const DesignTerm& term : cut.design) ++crowding[term.arc];
    ++found_[cut.family];
    cut.found_violation = cut.violation(point);
    chosen.push_back(std::move(cut));
  }
  return relaxation.add_cuts(std::move(chosen));
}

}  // namespace ndcl

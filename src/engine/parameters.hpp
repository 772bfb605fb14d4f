#pragma once

#include "bound/parameters.hpp"
#include "design/parameters.hpp"
#include "design/portfolio.hpp"
#include "ndcl/solve.hpp"

// Every tuning constant of the engine. Users see none of them; benchmarks/tune.cpp sets them by name.
namespace ndcl {

/// How the search's part of a round is shared among the starts.
struct SearchParameters {
  /// A round starts a new design only with this many moves for each coarse piece, or it could not be made feasible.
  double least_moves = 6;
  /// The last round does so with this many, since a failure there holds nothing up.
  double least_last_moves = 2;
  /// A start that has not been tried before the last round gets this share of it: a little more than the others had.
  double trial_share = 0.25;
  /// A start that lags by this share of the cost is drawn e times less often. Chains vary as much.
  double telling_lag = 0.003;
  /// It keeps these odds against the leader, since it brings other links into the pool.
  double least_odds = 0.15;
  /// Chains run side by side if each gets this many moves for each open link; shorter ones end too poor to recombine.
  double shortest_chain = 1000;
  /// The same under the augmented Lagrangian, whose long chains keep gaining.
  double shortest_augmented_chain = 2500;
  /// The same if the flow program can fit all demand into the links, which is what takes a chain long.
  double shortest_divisible_chain = 100;
  /// The generations grow with this power of the moves, so that the chains get somewhat longer too.
  double generations_power = 0.85;
  /// The size of the elite pool; in a larger one, most parents are poor.
  int elite_size = 6;
  /// This share of a round's generations has no parents, and fills the pool.
  double fresh_share = 0.35;
  /// For a child, the links of both parents are cheaper by e to this power, and those of neither as much dearer.
  double heritage = 0.7;
};

/// How a run is cut into rounds, and how a round is shared between the bound and the search.
struct ScheduleParameters {
  /// Each round ends this many times later than the last: there is soon a result, yet most goes into the last round.
  double round_growth = 7;
  /// The shortest first round in seconds, in which a small instance already gets a fair design.
  double first_round_seconds = 0.01;
  /// The same in a run by iterations.
  double first_round_iterations = 30;
  /// The moves that such a run gets for each iteration, which take about as long.
  double moves_per_iteration = 100;

  /// While there is no design, repair has this first share of a round. That is about as long as the run has lasted, so
  /// it at most doubles the time to a proof that there is none.
  double repair_share = 0.2;
  /// Before this many iterations the relaxation is no guide, so the search would waste its time.
  int fewest_to_guide = 40;
  /// Until then, the bound has this share of any round but the last. So it has while it may prove that there is no
  /// design.
  double unguided_share = 0.8;
  /// Its share during the warm-up and while it narrows the gap, when the guide improves too.
  double paying_share = 0.33;
  /// Below this gap the warm-up has no claim, since an ascent has already done what it would.
  double narrow_gap = 0.03;
  /// It narrows the gap if its recent gain is above this share of that.
  double paying_gain = 0.02;
  /// Its share after that, and the least that a tree gets.
  double settled_share = 0.15;
  /// It also gets no more in a last round with a wider gap than this, where the design is still a first one, or in
  /// that of a run whose multipliers come from an earlier one.
  double poor_gap = 0.45;
  /// The root keeps this share when it tails off or has converged, so that each tree starts from a better one.
  double root_share = 0.06;
  /// A tree's share is this many times the share of the gap that it has closed, since it may end the run.
  double branching_reward = 2;
  /// It is no more than this or than that share itself, since the proof may need a better design too.
  double most_branching_share = 0.6;
  /// After a round that found no cheaper design, the search keeps only this share of what the tree would leave it.
  double stalled_search_share = 0.4;
  /// A design that narrows the gap by less than this share does not count.
  double telling_gain = 0.05;
};

/// The search in a region around a change. Temperatures are shares of the cost for each key path.
struct ReworkParameters {
  /// A chain starts this cool. A hotter one is no cheaper in the end, and moves more routes.
  double first_temperature = 0.02;
  /// It ends here, where next to no move is uphill.
  double last_temperature = 0.005;
};

struct Parameters {
  BoundParameters bound{};
  DesignParameters design{};
  Portfolio heuristics{};
  SearchParameters search{};
  ScheduleParameters schedule{};
  ReworkParameters rework{};
};

}  // namespace ndcl

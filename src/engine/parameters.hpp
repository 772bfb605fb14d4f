#pragma once

#include "bound/parameters.hpp"
#include "design/parameters.hpp"
#include "ndcl/solve.hpp"

// Every tuning constant of the engine. Users see none of them; benchmarks/tune.cpp sets them by name.
namespace ndcl {

/// Which chains a round of search runs, and from what starts. Temperatures are shares of the cost for each key path.
struct SearchParameters {
  /// A chain's first temperature, at which it still opens and closes links freely.
  double first_temperature = 0.1;
  /// Its last one, at which only single copies still move.
  double last_temperature = 0.012;
  /// Below this gap designs differ by less, so the temperatures fall with its square root.
  double wide_gap = 0.06;
  /// With fewer moves than this for each open link, a chain has no time to cool from far, so they fall too.
  double ample_moves = 250;
  /// They fall to this share at most, below which a chain is mere descent.
  double least_temperature_scale = 0.5;
  /// With fewer, catalogues also get up to this much more smoothing: such a chain gains by short paths, not by fitting
  /// steps.
  double hurried_smoothing = 2.2;
  /// Polishing keeps this share of that, since it must mostly follow the true cost.
  double polishing_smoothing_share = 0.4;
  /// The last share of a round polishes the best design, from the last temperature down.
  double polishing_share = 0.06;
  /// It ends at this share of that temperature, where next to no move is uphill.
  double polishing_decay = 0.1;
  /// After one long chain under the augmented Lagrangian, this share of the round reroutes the best design. The chain's
  /// moves on links keep the multipliers too noisy for the best routes.
  double rerouting_share = 0.22;
  /// That starts at this multiple of the last temperature, at which full links can still exchange users.
  double rerouting_temperature = 1.6;
  /// Polishing then has only this share of the round, since little is left for it.
  double rerouted_polishing_share = 0.02;
  /// A round reroutes only with this many moves for each open link; with fewer, the chain needs them more.
  double least_rerouting_moves = 5;
  /// It also needs this routing ratio, since it saves only routing cost.
  double least_rerouting_ratio = 0.8;

  /// A dive may take this share of its chain's time.
  double diving_share = 0.35;
  /// It takes this share instead if the chain has few moves for each copy, which it needs more.
  double hurried_diving_share = 0.15;
  /// Few is less than this: about what it takes to gather scattered copies.
  double hurried_moves = 12;
  /// In a run by iterations it gets one round for this many of the chain's moves, which take about as long.
  double moves_per_dive_round = 1000;
  /// Each fixed cost of a dive is off by up to this share, so that one dive differs from the next.
  double cost_noise = 0.11;
  /// The dive may take this share of the chain's time to follow it.
  double following_share = 0.08;
  /// It follows at most this often, since the chain must have moved on in between.
  double most_followings = 8;
  /// From this many copies on, loads are fine enough for the augmented Lagrangian even if demands differ.
  int many_copies = 1000;
  /// If the first design has this idle share, a greedy one is built too: the relaxation's paths share too little.
  double greedy_idle_share = 0.75;
  /// A round starts a new design only with this many moves for each copy, or it could not be made feasible.
  double least_moves = 6;
  /// The last round does so with this many, since a failure there holds nothing up.
  double least_last_moves = 2;

  /// Belief propagation is tried up to this many hops. Longer paths share runs of links, whose gains it counts twice.
  double most_belief_hops = 7;
  /// It is tried below this idle share. Above it, whole bundles must move, which single copies' beliefs do not see.
  double most_belief_idle_share = 0.3;
  /// It is tried up to this variation in the cost of a hop, since one temperature must suit all arcs and copies.
  double most_belief_variation = 1;
  /// It needs this many iterations for its prices to settle.
  double fewest_belief_iterations = 40;
  /// It takes this share of its chain's time, since it leaves the moves little to mend.
  double belief_share = 0.65;
  /// The chain's temperatures are lower by this factor, so that it keeps that design.
  double belief_temperature = 0.45;
  /// In its linear weights, a congestion price counts this many times. With less, the tight routing would flood.
  double congestion_weight = 1.4;
  /// The root's shadow price keeps this weight beside it, for the links that only the chain fills.
  double belief_shadow_weight = 0.5;
  /// The weight of its design in the guide; the root's has the rest, and keeps other good links in play.
  double belief_guide_weight = 0.5;
  /// It takes the parents' cost factors to this power, since it answers to them much more than a dive does.
  double belief_perturbation = 0.3;
  /// A kind of start that leads the other by this share of the cost is drawn e times as often. Chains vary as much.
  double telling_lead = 0.003;
  /// The other kind is still drawn with this chance, since it brings other links into the pool.
  double least_start_chance = 0.15;

  /// Chains run side by side if each gets this many moves for each open link; shorter ones end too poor to recombine.
  double shortest_chain = 1000;
  /// The same under the augmented Lagrangian, whose long chains keep gaining.
  double shortest_augmented_chain = 2500;
  /// The generations grow with this power of the moves, so that the chains get somewhat longer too.
  double generations_power = 0.85;
  /// The size of the elite pool; in a larger one, most parents are poor.
  int elite_size = 6;
  /// This share of a round's generations starts from fresh dives, which fill the pool.
  double fresh_share = 0.35;
  /// The chance that a child comes from a dive. Otherwise it comes from a crossover, which leaves more time for moves.
  double diving_child_chance = 0.7;
  /// In that dive, the links of both parents are cheaper by e to this power, and those of neither as much dearer.
  double parent_perturbation = 0.7;
  /// The weight of the parents' links in a crossover's guide; the root's design has the rest, and brings in new ones.
  double parents_weight = 0.6;
  /// The chance that a crossover routes all copies anew, for variety. Otherwise it keeps the first parent's paths.
  double rebuild_chance = 0.5;
  /// A child's first temperature is lower by this factor, so that it keeps what it has inherited.
  double child_temperature = 0.65;
  /// The chance that a chain among many has ramps. They help small copies, and mislead those that fill a step alone.
  double ramp_chance = 0.5;

  /// A warm run whose gap is this much above the earlier run's needs a new design.
  double far_gap = 0.05;
  /// Until then it anneals the earlier design: at this share of the first temperature if the gaps are equal.
  double near_temperature = 0.22;
  /// The share rises to this as the gap nears `far_gap`, since more of the design is then wrong.
  double far_temperature = 0.9;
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
  /// The bound's share of a round while there is no design and the bound still rises: it may prove infeasibility.
  double no_design_share = 0.7;
  /// There, the bound still rises if its recent gain is above this.
  double no_design_gain = 1e-3;
  /// Before this many iterations the relaxation is no guide, so the search would waste its time.
  int fewest_to_guide = 40;
  /// Until then, the bound has this share of any round but the last.
  double unguided_share = 0.85;
  /// A wider gap than this in the last round means that the design is still a first one, which the search soon mends.
  double poor_gap = 0.45;
  /// The bound then gets only this share.
  double poor_share = 0.15;
  /// Its share during the warm-up and while it rises fast, when the guide improves too.
  double rising_share = 0.36;
  /// It rises fast if its recent gain is above this.
  double rising_gain = 0.01;
  /// Its share while it still narrows the gap.
  double paying_share = 0.3;
  /// It does so if its recent gain is above this share of the gap.
  double paying_gain = 0.02;
  /// Its share after that, and the least that a tree gets.
  double settled_share = 0.15;
  /// The root keeps this share when it tails off or has converged, so that each tree starts from a better one.
  double root_share = 0.06;
  /// A tree's share is this many times the share of the gap that it has closed, since it may end the run.
  double branching_reward = 2;
  /// It is never more than this, since the proof may need a better design too.
  double most_branching_share = 0.6;
  /// After a round that found no cheaper design, the search keeps only this share of what the tree would leave it.
  double stalled_search_share = 0.4;
};

struct Parameters {
  BoundParameters bound{};
  DesignParameters design{};
  SearchParameters search{};
  ScheduleParameters schedule{};
};

}  // namespace ndcl

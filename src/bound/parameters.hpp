#pragma once

#include "cuts/parameters.hpp"
#include "rules/vehicles/bound/vehicle_parameters.hpp"

// The tuning constants of the bound. None of them can make a bound false. A step size is a multiple of the base step.
namespace ndcl {

/// The subgradient step, and how its size adapts.
struct StepParameters {
  /// The base step, as a share of the mean fixed cost, which is the scale of the multipliers.
  double base_step = 0.05;
  /// In that mean, no cost counts for more than this many times the dearest of the first paths' arcs.
  double telling_cost = 4;
  /// Where fixed costs are below this share of the routing costs, the latter set the scale instead.
  double least_routing_share = 0.1;
  /// The step grows by this after a gain, as in the volume algorithm.
  double growth = 1.1;
  /// It shrinks by this after `failures_per_decay` steps without one.
  double decay = 0.88;
  /// A failed step still improves the direction, so a few are taken before the step shrinks.
  int failures_per_decay = 4;
  /// The first limit on the step. While the support is thin, long steps chase gains that only it allows.
  double first_limit = 0.15;
  /// The limit never falls below this, so that the bound keeps moving.
  double least_limit = 0.1;
  /// It never rises above this, from where the step still comes down within a few hundred iterations.
  double most_limit = 20;

  /// The weight of the newest paths in the averaged flows at first, when the paths change most.
  double first_weight = 0.11;
  /// The weight shrinks by this whenever the step does, since finer steps need a more exact direction.
  double weight_decay = 0.9;
  /// It never falls below this, or the averages would no longer follow the multipliers.
  double least_weight = 0.004;
  /// When the step is raised to the base step, the weight is raised to this, so that a dive's direction keeps up.
  double raised_weight = 0.04;
  /// A pair leaves the support when its flow falls below this share of the weight: it has long been unused.
  double forgetting = 0.01;
  /// A link rests while its flows together are below this share of the weight, and it is next to unbuilt.
  double resting_flow = 0.2;
  /// The weight of the newest zeta in the averaged design, which is smoother than the flows to begin with.
  double design_weight = 0.12;

  /// A demand steps as if it were this share of the mean at least, or a tiny one would keep its w.
  double least_demand_share = 0.6;
  /// The step of alpha against that of w. It is longer because alpha answers to the load of all commodities.
  double capacity_pace = 1.5;
  /// A link that must choose one size takes this share of that step. Its price lies mostly in w, and alpha's swings
  /// upset its choice.
  double one_size_pace = 0.13;
  /// On a link without load alpha's step is longer by this many times, or it would hold back every cut there.
  double idle_pace = 5;
  /// Half of that is gone at a load of the capacity over this number.
  double idle_sharpness = 100;
  /// The share of alpha that each step moves into w where a knapsack applies, which can only raise the bound.
  double transfer_share = 0.01;

  /// The step of a cut's multiplier is this over the cut's squared norm, which makes it free of the cut's scale.
  double cut_pace = 2.5;
  /// The weight in that norm of a link that is partly built or a pair with flow, which answers to the multiplier.
  double moving_weight = 0.35;
  /// The weight of a link or a pair that is at zero, and mostly stays there.
  double resting_weight = 0.02;
  /// The weight with which the largest coefficient counts once more, so that a cut at rest has no huge step.
  double largest_term_weight = 0.25;
  /// A cut leaves the pool when its multiplier has been zero for more separations than this, since it slows each step.
  int most_idle_separations = 2;

  /// The search for one path within limits takes at most this many labels in an exact pass, and then settles for a
  /// bound.
  int most_labels = 2000;

  VehicleStepParameters vehicles{};
};

/// When the root relaxation takes exact passes, knapsacks and cuts, and when it is done.
struct RelaxAndCutParameters {
  /// The restricted steps between two exact passes take up to this multiple of a pass's work.
  double restricted_work_ratio = 3;
  /// There are this many at least, or the passes would find the same paths again.
  double fewest_restricted_steps = 6;
  /// There are never more than this, since the support goes stale.
  double most_restricted_steps = 40;
  /// Their number falls by this factor when their gain does not survive the pass, and else grows as the limit does.
  double restricted_steps_decay = 0.7;
  /// Their gain has survived if the pass confirms this share of it; otherwise the step goes back to what it was.
  double least_survival = 0.35;
  /// If it has, the support can be trusted with longer steps, and their limit grows by this.
  double limit_growth = 1.25;
  /// It shrinks by this if the pass shows a loss.
  double limit_decay = 0.8;

  /// The iterations before the knapsacks, and again before the cuts, in which the averages settle.
  int warm_up = 200;
  /// The first cuts also wait until the steps gain less than this share of the bound, since they slow them.
  double settled_gain = 0.008;
  /// That is measured over this last share of the iterations, since the first ones gain far more.
  double settling_share = 0.2;
  /// Links with many units get knapsacks if rounding_cost() is this share of the bound. Cuts reach little of that.
  double least_rounding_share = 0.02;
  /// The iterations between separations at first: about what a new cut's multiplier needs to settle.
  double separation_period = 30;
  /// The period grows by this share of the iterations so far, since finer steps settle more slowly.
  double period_growth = 0.02;
  /// A separation raises the step to this over the iterations so far, so that its cuts can move the centre.
  double separation_step = 60;

  /// The first iteration at which a stalled run may start again with the base step; later ones double.
  int first_restart = 4000;
  /// A run has stalled if its recent gain is below this, which hardly shows in a printed gap.
  double stalled_gain = 1e-4;
  /// A stalled run has converged after this many iterations, which leave room for three restarts.
  int fewest_to_converge = 20000;
  /// Branching waits this many iterations, by which most cuts are found; a tree separates none.
  int fewest_to_branch = 1000;
  /// The root tails off when its recent gain is below this share of an open link's cost, which a tree would gain.
  double tailing_gain = 0.5;

  /// A warm run that keeps all its cuts sizes its steps as if it had done the earlier run's iterations, up to this
  /// many.
  int most_head_start = 600;
  /// Deriving the earlier cuts again may take this share of the time limit, so that a short run still gets a bound.
  double rederiving_share = 0.2;
};

/// When a dual ascent, and then the primal-dual method, take the place of the restricted steps.
struct OpeningParameters {
  /// Ascents may pay where the first paths leave this many times more of their forest's fixed cost unpaid than paid.
  double least_unpaid_ratio = 2;
  /// Steps do better if an exact pass confirms this share of their first gain: the commodities then have few paths.
  double least_confirmed = 0.75;
  /// The steps' gain is measured over this many exact passes, since single ones vary.
  int watched_passes = 5;
  /// They have stalled if at that gain they would need more passes than this to reach the averaged flows' cost.
  double most_passes_to_go = 150;
  /// That cost must be higher by this share too, since the averages alone make a small difference.
  double least_stalled_gap = 0.05;
  /// A further ascent starts from this share of each w, and spends the rest anew.
  double kept_share = 0.8;
  /// It follows as long as the last one raised the bound by this share; from then on steps gain more.
  double least_ascent_gain = 0.01;
  /// An arborescence cut takes the ascent's place if it gives this many times the bound; steps would gain less than
  /// that.
  double least_arborescence_factor = 1.05;
  /// The primal-dual method follows an ascent that multiplies the pay for building by this; below, capacities rule.
  double least_ascent_factor = 1.8;
  /// It takes this many steps before an exact pass, which costs about as much.
  double fewest_steps = 30;
  /// Or it takes this share of its steps so far, since its gains slow down.
  double batch_growth = 0.4;
  /// It ends when two batches together gain less than this share; cuts then gain more.
  double least_gain = 5e-4;
  /// It ends with more pairs than this. Each would take 200 bytes in the support, and as much in every dive.
  double most_pairs = 5e5;
  /// That holds only until it has raised the bound, and if the gap is below this. Otherwise the memory is well spent.
  double narrow_gap = 0.15;
  /// It also ends if taking in its prices would need this share of the time that is left, which the search needs more.
  double most_handover_share = 0.25;
  /// The restricted steps go on with this step size, which stays near its optimum.
  double handover_step = 0.02;
  /// Their newest paths have this weight, since its flows are better than any average of a few paths.
  double handover_weight = 0.01;
};

/// The primal-dual method. Its costs are multiples of the bound for each commodity.
struct PrimalDualParameters {
  /// The first step of a flow on a link of typical cost. It is long, since the ascent leaves good potentials.
  double first_step = 10;
  /// Cheaper links take longer steps, but count as costing this share of a typical one at least.
  double least_cost_share = 0.3;
  /// A potential's step times the sum of its flows' steps. A flow is in two nodes' rows, so above 0.5 it diverges.
  double node_pace = 0.45;
  /// The same for alpha, which has what the potentials leave.
  double capacity_pace = 0.2;
  /// Each step is carried on by this factor, which may be up to 2.
  double over_relaxation = 1.7;
  /// The steps between two balancings of the primal and the dual step, in which both move measurably.
  double balance_period = 20;
  /// All balancings together change them by this factor at most, or a flow that has settled would freeze.
  double most_imbalance = 100;
  /// A closed link gets flows once the potentials offer it this share of its fixed cost, a little before it opens.
  double waking_share = 0.8;
  /// A pair gets a flow and a w if it gains this share of the link's fixed cost over the number of commodities.
  double least_pair_gain = 0.05;
  /// After this many steps that share falls in inverse proportion, since what it leaves out is lost to the bound.
  double coarse_steps = 60;
  /// The pairs are revised after steps that took this many times the work of a revision.
  double revision_ratio = 2;
  /// That is after this many steps at least, so that new flows can grow.
  double fewest_unrevised = 5;
  /// It is after this many at most, or the potentials would run far past the pairs that are missing.
  double most_unrevised = 20;
  /// The averaged potentials reach back over about this fraction's inverse of all revisions, which damps their swing.
  double averaging = 8;
};

/// The branching tree.
struct TreeParameters {
  /// The exact passes that a new leaf gets. With fewer, its averages mislead the choice of the next disjunction.
  int leaf_passes = 8;
  /// The restricted steps before each of them.
  int leaf_steps = 22;
  /// A leaf's first step size, which must carry it away from its parent's multipliers.
  double leaf_step = 2;
  /// The weight of its newest paths, with which the averages forget the parent within a few passes.
  double leaf_weight = 0.04;
  /// A leaf's first steps may lose this many base steps, since only tiny steps would improve on the parent's corner.
  double leaf_loss = 1.2;
  /// The leaves' steps and losses shrink by this for each that ends below its parent: they were too long to recover.
  double timidity = 0.7;
  /// They grow back by this for each other leaf, so that about a quarter may fail.
  double boldness = 1.13;
  /// They keep this share at least, below which a leaf no longer leaves its parent's corner.
  double least_daring = 0.07;
  /// A leaf without a fractional link goes on with steps that are smaller by this each time.
  double refinement_decay = 0.4;
  /// After this many times the steps are too small to gain anything.
  int most_refinements = 12;
  /// If such steps close this share of the leaf's gap, it is still climbing, and gets longer ones instead.
  double climbing_share = 0.01;
  /// A leaf seeks links to close once its room below the cutoff has shrunk to this share; before, it would find few.
  double fixing_progress = 0.9;
  /// A tree lives on while the root has since gained less than this share of what the tree has.
  double replanting_share = 0.05;
  /// Flows are branched on only if every link is this near to whole units, since they gain far less.
  double decided_fraction = 0.1;
  /// Shorter distances count as this in a pseudo-cost, since their gain is mostly the steps' own.
  double least_distance = 0.25;
};

struct BoundParameters {
  StepParameters step{};
  OpeningParameters opening{};
  PrimalDualParameters primal_dual{};
  RelaxAndCutParameters root{};
  SeparationParameters separation{};
  TreeParameters tree{};
};

}  // namespace ndcl

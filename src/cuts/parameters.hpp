#pragma once

namespace ndcl {

/// How cuts are sought, and which of them join the pool.
struct SeparationParameters {
  /// A separation may take this share of the work that the steps have done since the last one.
  double effort_share = 0.35;
  /// A family keeps this share of the best family's effort however little it gains, so that it can come back.
  double least_family_share = 0.02;
  /// Each separation weighs the families' earlier gains by this, since a family that paid early may be exhausted.
  double gain_memory = 0.7;
  /// The chance that a walk over node sets starts from an active cut's set, near which further cuts tend to lie.
  double revisit_chance = 0.5;
  /// The chance that a single node grows greedily instead. That finds plain covers in bulk, but few of the other cuts.
  double growth_chance = 0.5;
  /// It grows to this many nodes, beyond which rounding up the demand adds little.
  int most_grown_nodes = 64;
  /// Only sets that lack this many units are examined, since it passes very many that are just tight.
  double least_shortfall = 0.05;
  /// A walk from a single node has 1, 2, 4, ... steps, in this many sizes, so that small and large sets get like
  /// effort.
  int walk_sizes = 6;
  /// A walk from a whole set has at most this many steps, since it is meant to stay near that set.
  int most_nearby_steps = 4;
  /// The chance that a step drops a node. It is below a half, since a walk from a single node must grow.
  double drop_chance = 0.35;
  /// A step takes the tightest of up to this many nodes; more would make all walks alike.
  int most_candidates = 6;
  /// A border with this many spare units is hardly ever short of a cover, or of a sum of covers.
  double cover_slack = 0.5;
  /// The same for flow covers and three-partition cuts, which a part of the demand can violate.
  double flow_cover_slack = 1;
  /// Larger node sets have too many partitions for a random one to be worth trying.
  int most_partitioned_nodes = 6;
  /// A task returns this many sums at most, since they overlap.
  int most_sums = 8;
  /// With two-way links, forests get this share of the effort for partitions. A few tries find what there is.
  double forest_share = 0.25;
  /// Each flow term takes a slot in every later step, so denser cuts are left out.
  int most_flow_terms = 200;
  /// A cut that is nearer to the fractional point than this is within the noise of the averages.
  double least_efficacy = 0.01;
  /// Cuts on the same links pull the same way, so a new one's fractional links may be in this many others on average.
  double most_overlap = 3;
  /// The same for a cut with flow terms, which slow each step far more.
  double most_flow_overlap = 1;
  /// A rule's row joins the pool if the fractional design breaks it by this many links. Less is the averages' noise.
  double least_rule_excess = 0.03;
  /// The same for a fork in a tree. Its flow terms slow every step, which a slight one does not repay.
  double least_fork_excess = 0.3;
};

}  // namespace ndcl

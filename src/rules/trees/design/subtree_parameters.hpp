#pragma once

namespace ndcl {

/// The annealing of a single tree. Temperatures and weights are multiples of the start's mean cost for each arc.
struct SubtreeParameters {
  /// The first temperature, at which whole branches still change sides.
  double first_temperature = 0.2;
  /// The last, at which only near ties still move.
  double last_temperature = 0.045;
  /// A move cuts up to this many times. More subtrees are seldom all hung well again.
  int most_cuts = 4;
  /// The next cut is at the far end of one of a cut node's cheapest arcs, whose rank has about this mean.
  double neighbour_rank = 3;
  /// With this chance it is further up or down the tree from there, which makes room on a full branch.
  double walk_chance = 0.7;
  /// Such a walk goes on for another step with this chance, and so often reaches the top of a branch or a leaf.
  double step_chance = 0.7;
  /// The first cut climbs by another node with this chance, since half of all nodes are leaves or next to one.
  double climb_chance = 0.3;
  /// The chance that the first subtree may not go back to its arc, which it would mostly do.
  double ban_chance = 0.5;
  /// With this chance a node is also cut from its children, and so moves alone.
  double isolation_chance = 0.7;
  /// The chance that a move lets a subtree hang from another that is still loose.
  double merging_chance = 0.6;
  /// Each place for a subtree is passed over with this chance, or it would always go back to the best.
  double blink_chance = 0.03;
  /// A subtree may hang by this many of its nodes, the nearest to its old root. More only slow a large one down.
  int most_roots = 24;
  /// The weight of overload is steered so that this share of the arcs is overloaded at first.
  double first_overloaded = 0.003;
  /// Their number falls to this, so that most of the last states are feasible.
  double last_overloaded = 0.2;
  /// With unequal demands any overload counts as this share of the mean demand more: mending it moves a whole node.
  double surcharge_share = 0.5;
  /// The share of the time that a limit of the layout may be broken, as a chain starts.
  double first_tolerance = 0.2;
  /// The same as it ends.
  double last_tolerance = 0.02;
};

}  // namespace ndcl

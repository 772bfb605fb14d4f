#pragma once

namespace ndcl {

/// How a chain prices the empty runs of returning fleets.
struct FleetParameters {
  /// A chain first pays this share of the empty runs exactly, and the rest at the stops' mean prices. The exact cost
  /// makes a lane in one direction as dear as in both, which would freeze the design.
  double first_exactness = 0.1;
  /// The share rises to this. Designs are kept by their true cost anyway, and the finishing chains pay all exactly.
  double last_exactness = 0.4;
  /// The newest prices have this weight in the mean ones, which damps their swings as a stop's surplus changes sign.
  double price_weight = 0.1;
  /// A stop's price jumps where its surplus changes sign. A path search expects this many times the jump that the
  /// neighbours' prices show, since several stops in balance hide each other's.
  double jump_factor = 2;
  /// But no more than this many times the whole jump, or it would refuse changes that the exact cost accepts.
  double most_jump = 1.2;
  /// The fine for a vehicle that cannot return rises by this factor while there is one.
  double fine_growth = 1.3;
};

}  // namespace ndcl

#pragma once

namespace ndcl {

/// The step on the prices of the fleets' stops and of the second measure.
struct VehicleStepParameters {
  /// At first, a vehicle too many at a stop moves its price by this many steps.
  double balance_pace = 1;
  /// A stop's pace grows by this factor while its price moves the same way. Networks differ tenfold in what suits them.
  double pace_growth = 1.1;
  /// It falls by this one when the price turns.
  double pace_decay = 0.7;
  /// It stays within this factor of the first, since a price that has come to rest turns by chance.
  double pace_range = 5;
  /// Whole convoys answer to the price of a busy stop. So its step is divided by 1 plus this share of the vehicles
  /// that follow another on the same leg.
  double convoy_share = 0.2;

  /// The second measure's price moves this fast, where 1 is the pace of a linking price.
  double second_pace = 0.5;
};

}  // namespace ndcl

#pragma once

#include <cmath>

#include "design/penalties/penalty.hpp"

namespace ndcl {

/// How a chain treats overload. Under `firm` the linear penalty tolerates little, for a start that is nearly feasible.
/// Under `strict` its weights start high and only rise. Under `augmented` the chain still ends with the linear penalty.
/// So it does under `rerouting`, where it has no other move before that.
enum class PenaltyMode { linear, augmented, rerouting, firm, strict };

/// The linear weight at which a chain starts, in base weights.
double first_weight(PenaltyMode mode, const PenaltyParameters& parameters);

/// The geometric schedule that temperatures and tolerances follow, as `share` goes from 0 to 1.
inline double geometric(double first, double last, double share) { return first * std::pow(last / first, share); }

/// Tightens a chain's penalty as its budget is used, so that it roams at first and ends feasible.
class PenaltySchedule {
 public:
  PenaltySchedule(PenaltyMode mode, double augmented_share, double open_links, const PenaltyParameters& parameters,
                  double stiffness = 1);

  struct Stage {
    PenaltyUpdate update{};
    double urgency = 0;       ///< The share of the moves that is set aside for overloaded links.
    bool is_hurried = false;  ///< Whether the weights answer the loads after every epoch.
  };

  /// For the next epoch, once this share of the budget has gone into this many moves.
  Stage next(double used, double moves, double overloaded_links);

 private:
  void steer_quadratic_weight(double used, double overloaded_links);

  const PenaltyParameters& parameters_;
  PenaltyMode mode_;
  double augmented_share_;  ///< Of the chain, if the mode is augmented.
  double open_links_;
  double quadratic_weight_;
  double last_used_ = 0;
  double moves_at_update_ = 0;
  double used_at_update_ = 0;
};

}  // namespace ndcl

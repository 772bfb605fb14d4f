#include "design/penalties/penalty_schedule.hpp"

#include <algorithm>

namespace ndcl {

double first_weight(PenaltyMode mode, const PenaltyParameters& parameters) {
  return mode == PenaltyMode::strict ? parameters.strict_weight : parameters.first_weight;
}

PenaltySchedule::PenaltySchedule(PenaltyMode mode, double augmented_share, double open_links,
                                 const PenaltyParameters& parameters, double stiffness)
    : parameters_(parameters),
      mode_(mode),
      augmented_share_(augmented_share),
      open_links_(open_links),
      quadratic_weight_(stiffness * parameters.first_quadratic) {}

// An integral controller on the logarithm of the number of overloaded links. The half keeps that finite.
void PenaltySchedule::steer_quadratic_weight(double used, double overloaded_links) {
  const double last = mode_ == PenaltyMode::rerouting ? parameters_.rerouting_overloaded : parameters_.last_overloaded;
  const double wanted = geometric(parameters_.first_overloaded, last, used / augmented_share_) * open_links_;
  const double error = std::clamp(std::log((overloaded_links + 0.5) / wanted), -1.0, 1.0);
  quadratic_weight_ = std::clamp(quadratic_weight_ * std::exp(parameters_.quadratic_pace * error * (used - last_used_)),
                                 parameters_.least_quadratic, parameters_.most_quadratic);
}

// The urgency is the share of the remaining moves that the overload is expected to take. Early in a chain, cooling
// removes most overload by itself, so it counts only by the share that is used.
PenaltySchedule::Stage PenaltySchedule::next(double used, double moves, double overloaded_links) {
  Stage stage;
  const double needed = parameters_.moves_to_relieve * overloaded_links * used;
  stage.urgency = moves > 0 ? std::min(1.0, needed * used / (moves * (1 - used))) : 0;
  const bool urgent = stage.urgency > parameters_.high_urgency;

  const bool reroutes = mode_ == PenaltyMode::rerouting;
  const bool was_augmented = reroutes || mode_ == PenaltyMode::augmented;
  if (was_augmented && (urgent || used >= augmented_share_)) mode_ = PenaltyMode::linear;
  if (was_augmented && mode_ != PenaltyMode::linear) {
    stage.update.multiplier_pace = reroutes ? parameters_.rerouting_multiplier_pace : parameters_.multiplier_pace;
    steer_quadratic_weight(used, overloaded_links);
    stage.update.quadratic_weight = quadratic_weight_;
  } else if (mode_ != PenaltyMode::strict && used <= parameters_.strict_from && !urgent) {
    const double first = mode_ == PenaltyMode::firm ? parameters_.firm_tolerance : parameters_.first_tolerance;
    stage.update.tolerance = geometric(first, parameters_.last_tolerance, used);
  }

  stage.is_hurried = urgent || used > parameters_.strict_from;
  stage.update.adapt = stage.is_hurried || moves >= moves_at_update_ + parameters_.update_period * open_links_ ||
                       used > used_at_update_ + 1 / parameters_.fewest_updates;
  if (stage.update.adapt) {
    moves_at_update_ = moves;
    used_at_update_ = used;
  }
  last_used_ = used;
  return stage;
}

}  // namespace ndcl

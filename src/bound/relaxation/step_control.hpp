#pragma once

#include <algorithm>

#include "bound/parameters.hpp"
#include "graph/network.hpp"

namespace ndcl {

struct StepRule {
  double size = 0;    ///< t
  double weight = 0;  ///< Of the newest paths in the running averages.
};

/// The step of alpha, given that of w, on a link of this pace whose load fills this many units.
inline double alpha_step(double step, double filled, double pace, const StepParameters& parameters) {
  return step * parameters.capacity_pace * (pace + parameters.idle_pace / (1 + parameters.idle_sharpness * filled));
}

/// The step size t, and the weight of the newest paths in the running averages, as the volume algorithm adapts them.
/// Sizes that go in or out by the name of `share` are multiples of the base step.
class StepControl {
 public:
  explicit StepControl(const StepParameters& parameters);
  /// From the first paths, before any step.
  void take_scale(const Network& network, const ByCommodity<Path>& paths);

  /// A share so small that a step of it only evaluates the centre. No step is smaller.
  static constexpr double least_share = 1e-9;

  [[nodiscard]] double base() const { return base_; }
  [[nodiscard]] double size() const { return size_; }
  [[nodiscard]] double share() const { return size_ / base_; }
  [[nodiscard]] double weight() const { return weight_; }

  /// After each step, by whether it has improved on the centre.
  void adapt(bool improved);
  /// After each exact pass. The limit on the step grows with the value, which must be free to run away on an
  /// infeasible instance.
  void note_exact_value(double value);
  /// Changes how far the step may grow.
  void scale_limit(double factor);

  /// Lets it grow to this at most.
  void cap_limit(double share) { limit_ = std::min(limit_, share); }

  /// Makes the step at least this large.
  void raise_to(double share);
  /// Makes it at most this large.
  void lower_to(double share);
  void set(double share, double weight);

 private:
  const StepParameters& parameters_;
  double base_ = 1;
  double limit_;  ///< The largest share.
  double size_ = 0;
  double weight_;
  double first_value_ = 0;
  double value_growth_ = 0;
  int failures_ = 0;
};

}  // namespace ndcl

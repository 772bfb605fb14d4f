#include "bound/relaxation/step_control.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

namespace ndcl {
namespace {

double base_step(const Network& network, const ByCommodity<Path>& paths, const StepParameters& parameters) {
  double dearest_link = 0;
  double dearest_arc = 0;
  for (const Path& path : paths) {
    for (const ArcId arc : path) {
      if (!network.is_physical(network.arcs[arc].link)) continue;
      dearest_link = std::max(dearest_link, network.link_of(arc).fixed_cost);
      dearest_arc = std::max(dearest_arc, network.arcs[arc].unit_cost * network.mean_piece);
    }
  }
  // Where the first paths cost nothing, they say nothing of the scale.
  const double dearest = dearest_link + dearest_arc;
  const double most = dearest > 0 ? parameters.telling_cost * dearest : std::numeric_limits<double>::infinity();
  double fixed = 0;
  double routing = 0;
  int arcs = 0;
  int paid_arcs = 0;
  for (const ArcId id : network.arcs.ids()) {
    const NetworkArc& arc = network.arcs[id];
    // A price for unserved demand may be huge, only to say that it is the last resort.
    if (!network.domain.allows(id) || !network.is_physical(arc.link)) continue;
    fixed += std::min(most, network.links[arc.link].fixed_cost);
    routing += std::min(most, arc.unit_cost * network.mean_piece);
    ++arcs;
    paid_arcs += network.links[arc.link].fixed_cost > 0 ? 1 : 0;
  }
  if (fixed + routing == 0) return 1;
  // Free arcs have no multipliers, but make many paths tie, which calls for shorter steps. So they count by a root.
  const double mean_fixed = fixed / std::sqrt(1.0 * std::max(1, paid_arcs) * arcs);
  return parameters.base_step * std::max(mean_fixed, parameters.least_routing_share * routing / arcs);
}

}  // namespace

StepControl::StepControl(const StepParameters& parameters)
    : parameters_(parameters), limit_(parameters.first_limit), weight_(parameters.first_weight) {}

void StepControl::take_scale(const Network& network, const ByCommodity<Path>& paths) {
  base_ = base_step(network, paths, parameters_);
  size_ = limit_ * base_;
}

void StepControl::adapt(bool improved) {
  if (improved) {
    size_ = std::min(size_ * parameters_.growth, limit_ * base_ * std::max(1.0, value_growth_ / 2));
    failures_ = 0;
  } else if (++failures_ >= parameters_.failures_per_decay) {
    size_ = std::max(size_ * parameters_.decay, least_share * base_);
    weight_ = std::max(weight_ * parameters_.weight_decay, parameters_.least_weight);
    failures_ = 0;
  }
}

void StepControl::note_exact_value(double value) {
  if (first_value_ == 0) first_value_ = std::max(value, base_);
  value_growth_ = value / first_value_;
}

void StepControl::scale_limit(double factor) {
  limit_ = std::clamp(limit_ * factor, parameters_.least_limit, parameters_.most_limit);
}

void StepControl::raise_to(double share) {
  size_ = std::max(size_, share * base_);
  weight_ = std::max(weight_, std::min(parameters_.first_weight, parameters_.raised_weight * std::sqrt(share)));
}

void StepControl::lower_to(double share) { size_ = std::min(size_, std::max(share, least_share) * base_); }

void StepControl::set(double share, double weight) {
  size_ = share * base_;
  weight_ = weight;
  failures_ = 0;
}

}  // namespace ndcl

#include "rules/layout/design/layout_penalty.hpp"

#include <cmath>
#include <limits>

namespace ndcl {
namespace {

// The range of a weight, in base weights. Below it a limit that was long kept would be flooded. Its width leaves sums
// of floats exact in a double, and its top is beyond the cost of any one link's detours.
constexpr double least_layout_weight = 0.1;
constexpr double most_layout_weight = 1e6;

/// The geometric mean over the nodes, of the cheapest physical arc from each that costs anything.
double cheap_link_cost(const Network& network) {
  double logarithms = 0;
  int count = 0;
  for (const NodeId node : network.nodes()) {
    double least = std::numeric_limits<double>::infinity();
    for (const ArcId id : network.leaving[node]) {
      const double cost = network.link_of(id).fixed_cost + network.arcs[id].unit_cost * network.mean_piece;
      if (cost > 0 && network.is_physical(network.arcs[id].link)) least = std::min(least, cost);
    }
    logarithms += std::isfinite(least) ? std::log(least) : 0;
    count += std::isfinite(least) ? 1 : 0;
  }
  return count > 0 ? std::exp(logarithms / count) : 1;
}

}  // namespace

LayoutPenalty::LayoutPenalty(const Network& network)
    : base_weight_(cheap_link_cost(network)),
      limit_weights_(network.layout->listed().size(), static_cast<float>(base_weight_)),
      line_weights_(network.layout->lines() != nullptr ? network.links.size() : 0, static_cast<float>(base_weight_)) {}

double LayoutPenalty::set(BuiltLinks& built, LinkId link, bool is_built) const {
  if (is_built == built.is_built(link)) return 0;
  double sum = is_built ? 0 : of_crossings(built, link);
  built.set(link, is_built);
  if (is_built) sum += of_crossings(built, link);
  for (const int limit : built.limits().limits_of(link))
    sum += built.room(limit) < (is_built ? 0 : 1) ? limit_weights_[limit] : 0;
  return is_built ? sum : -sum;
}

void LayoutPenalty::multiply(float& weight, double factor) const {
  weight = static_cast<float>(
      std::clamp(weight * factor, least_layout_weight * base_weight_, most_layout_weight * base_weight_));
}

void LayoutPenalty::scale(double factor) {
  for (float& weight : limit_weights_) multiply(weight, factor);
  for (float& weight : line_weights_) multiply(weight, factor);
}

void LayoutPenalty::adapt(const BuiltLinks& built, double tolerance, double pace) {
  const double rise = std::exp(pace * (1 - tolerance));
  const double fall = std::exp(-pace * tolerance);
  for (int limit = 0; limit < std::ssize(limit_weights_); ++limit)
    multiply(limit_weights_[limit], built.room(limit) < 0 ? rise : fall);
  for (const LinkId link : built.links()) {
    if (built.limits().has_line(link)) multiply(line_weights_[link], built.is_crossed(link) ? rise : fall);
  }
}

void LayoutPenalty::raise(const BuiltLinks& built, LinkId link, double factor) {
  for (const int limit : built.limits().limits_of(link))
    multiply(limit_weights_[limit], built.room(limit) < 0 ? factor : 1);
  if (built.is_crossed(link)) multiply(line_weights_[link], factor);
}

}  // namespace ndcl

#include "design/penalties/penalty.hpp"

#include <cmath>

namespace ndcl {
namespace {

/// Over the links that can be overloaded. It is the geometric mean, so that a few very dear links do not set it.
double typical_full_rate(const Network& network) {
  const Load total = network.total_demand;
  double logarithms = 0;
  int count = 0;
  for (const ArcId arc : network.arcs.ids()) {
    const double rate = network.full_rate(arc);
    if (!network.domain.allows(arc) || !network.is_physical(network.arcs[arc].link) || rate == 0 ||
        network.link_of(arc).max_load() >= total)
      continue;
    logarithms += std::log(rate);
    ++count;
  }
  return count > 0 ? std::exp(logarithms / count) : 1;
}

}  // namespace

Penalty::Penalty(const Network& network, const PenaltyParameters& parameters)
    : parameters_(parameters), base_weight_(typical_full_rate(network)), linear_(network, base_weight_) {
  linear_.set_surcharge(network, parameters.surcharge_share);
  if (network.layout) layout_.emplace(network);
}

Penalty::Penalty(const Penalty& whole, const Network& region, const ByLink<LinkId>& links)
    : parameters_(whole.parameters_), base_weight_(whole.base_weight_), linear_(region, base_weight_) {
  linear_.set_surcharge(region, parameters_.surcharge_share);
  if (whole.augmented_) augmented_.emplace(region);
  for (const LinkId link : links.ids()) {
    augmented_ ? augmented_->set_multiplier(link, whole.augmented_->multiplier(links[link]))
               : linear_.set_weight(link, whole.linear_.weight(links[link]));
  }
}

void Penalty::take_back(const Penalty& region, const ByLink<LinkId>& links) {
  for (const LinkId link : links.ids()) {
    augmented_ ? augmented_->set_multiplier(links[link], region.augmented_->multiplier(link))
               : linear_.set_weight(links[link], region.linear_.weight(link));
  }
}

void Penalty::set_weights(double multiple, const Guide& guide) {
  for (const LinkId link : guide.network().links.ids())
    linear_.set_weight(link, multiple * (base_weight_ + guide.shadow_price(link)));
  if (layout_) layout_->scale(multiple);
}

// Only the links that are about full start with a multiplier.
void Penalty::make_augmented(const Routing& routing, const Guide& guide) {
  augmented_.emplace(routing.network());
  for (const LinkId link : routing.open_links()) {
    const LinkUsage& usage = routing.usage(link);
    if (routing.pressure(link) + routing.network().instance.load_step() < usage.link.max_load()) continue;
    const double paid =
        parameters_.multiplier_offset * usage.link.fixed_cost / static_cast<double>(usage.link.capacity);
    augmented_->set_multiplier(link, guide.shadow_price(link) - paid);
  }
}

// The linear weight starts above the slope that the augmented Lagrangian had at one mean demand of overload.
void Penalty::make_linear(const Network& network) {
  const double common =
      parameters_.handover_weight * base_weight_ + augmented_->quadratic_weight() * network.mean_piece;
  for (const LinkId link : network.links.ids()) linear_.set_weight(link, common + augmented_->multiplier(link));
  augmented_.reset();
}

void Penalty::update(const PenaltyUpdate& update, const Routing& routing, const Guide& guide) {
  smoothing_ = static_cast<float>(update.smoothing);
  ramp_ = update.ramp;
  if (layout_ && update.adapt) {
    layout_->adapt(*routing.built_links(),
                   update.quadratic_weight > 0 ? parameters_.layout_tolerance : update.tolerance,
                   parameters_.weight_pace);
  }
  ramp_margin_ = parameters_.ramp_margin * routing.network().mean_piece;
  if (update.quadratic_weight > 0) {
    if (!augmented_) make_augmented(routing, guide);
    augmented_->set_quadratic_weight(update.quadratic_weight * base_weight_ / routing.network().mean_piece);
    if (update.adapt) augmented_->adapt(routing, update.multiplier_pace);
  } else {
    if (augmented_) make_linear(routing.network());
    if (update.adapt)
      linear_.adapt(routing, update.tolerance, parameters_.weight_pace, parameters_.least_weight * base_weight_);
  }
}

}  // namespace ndcl

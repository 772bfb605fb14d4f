#include "model/links/link.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "model/numbers/tolerances.hpp"

namespace ndcl {

Link Link::stand_in(const Catalogue& catalogue) {
  const auto most = static_cast<double>(catalogue.max_load);
  double cheapest = std::numeric_limits<double>::infinity();
  const double least_rate = catalogue.least_rate();
  for (const UnitSize& size : catalogue.sizes) {
    if (size.max_units > 0) cheapest = std::min(cheapest, size.fixed_cost);
  }
  Link link{.capacity = catalogue.max_load};
  if (std::isfinite(cheapest)) link.fixed_cost = cheapest + catalogue.activation_cost;
  if (link.fixed_cost > 0 && link.fixed_cost < least_rate * most)
    link.capacity = std::max<Load>(1, static_cast<Load>(std::ceil(link.fixed_cost / least_rate)));
  link.max_units = units_for(catalogue.max_load, link.capacity);
  return link;
}

double Link::capacity_share() const {
  if (is_plain() || fixed_cost == 0) return 1;
  return std::min(1.0, catalogue().least_rate() * static_cast<double>(capacity) / fixed_cost);
}

double Link::stated_alpha_factor(double load_scale) const {
  if (max_units == 0) return 0;
  return is_plain() ? 1 : load_scale / static_cast<double>(capacity);
}

std::vector<BuiltSize> Link::sizes_for(Load load) const {
  return is_plain() ? std::vector<BuiltSize>{{0, load >= max_load() ? max_units : units_for(load, capacity)}}
                    : staircase->sizes_for(load);
}

// A catalogue's steps must all be listed, be few enough for the checker, and differ by more than round-off.
bool Link::is_surely_cheapest(Load load, double cost_step) const {
  constexpr double most_units = 256;
  if (is_plain()) return true;
  double units = 0;
  for (const UnitSize& size : catalogue().sizes) {
    if (size.max_units > 0)
      units += std::min(static_cast<double>(size.max_units),
                        1 + static_cast<double>(load) / static_cast<double>(size.capacity));
  }
  return staircase->is_exact() && units <= most_units &&
         (cost_step == 0 || tolerance::staircase * install_for(load).cost < cost_step);
}

Link Link::of(const Staircase& staircase) {
  Link link = stand_in(staircase.catalogue());
  link.staircase = &staircase;
  return link;
}

}  // namespace ndcl

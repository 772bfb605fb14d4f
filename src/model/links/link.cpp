#include "model/links/link.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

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

Link Link::of(const Staircase& staircase) {
  Link link = stand_in(staircase.catalogue());
  link.staircase = &staircase;
  return link;
}

}  // namespace ndcl

#include "model/link.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

namespace ndcl {

Link Link::of(const Staircase& staircase) {
  const Catalogue& catalogue = staircase.catalogue();
  const auto most = static_cast<double>(catalogue.max_load);
  double cheapest = std::numeric_limits<double>::infinity();
  double least_rate = cheapest;
  for (const UnitSize& size : catalogue.sizes) {
    if (size.max_units == 0) continue;
    cheapest = std::min(cheapest, size.fixed_cost);
    // The activation is spread over all that the link can carry, or over this size alone if it must stay alone.
    const double spread = catalogue.one_size ? static_cast<double>(size.capacity * size.max_units) : most;
    least_rate =
        std::min(least_rate, size.fixed_cost / static_cast<double>(size.capacity) + catalogue.activation_cost / spread);
  }
  Link link{.capacity = catalogue.max_load, .staircase = &staircase};
  if (std::isfinite(cheapest)) link.fixed_cost = cheapest + catalogue.activation_cost;
  if (link.fixed_cost > 0 && link.fixed_cost < least_rate * most)
    link.capacity = std::max<Load>(1, static_cast<Load>(std::ceil(link.fixed_cost / least_rate)));
  link.max_units = units_for(catalogue.max_load, link.capacity);
  return link;
}

Load Link::capacity_below(const Installation& installed) const {
  if (is_plain()) return installed.capacity - capacity;
  Load below = 0;
  for (Load above = installed.capacity; below + 1 < above;) {
    const Load middle = below + (above - below) / 2;
    const Installation there = install_for(middle);
    if (there.cost < installed.cost) {
      below = std::max(middle, there.capacity);
    } else {
      above = middle;
    }
  }
  return below;
}

}  // namespace ndcl

#include "model/links/catalogue.hpp"

#include <algorithm>
#include <limits>

#include "model/numbers/decimal.hpp"
#include "rules/vehicles/model/second_measure.hpp"

namespace ndcl {

Catalogue::Catalogue(const Instance& instance, const Arc& arc)
    : direction(arc.direction),
      one_size(arc.one_size),
      existing(std::min(instance.total_demand(), instance.scaled(arc.existing_capacity))),
      activation_cost(arc.activation_cost) {
  const Load total = instance.total_demand();
  Load built = 0;
  sizes.reserve(arc.size_count());
  for (int index = 0; index < arc.size_count(); ++index) {
    const Size size = arc.size(index);
    const Load capacity = std::min(total, instance.scaled(size.capacity));
    const std::int64_t units =
        capacity == 0 ? 0
                      : std::min(size.max_units, std::max(ceil_divide(total, capacity),
                                                          units_for_second(instance, size.second_capacity, capacity)));
    sizes.push_back({size.fixed_cost, capacity, units});
    built = std::min(total, one_size ? std::max(built, capacity * units) : built + capacity * units);
  }
  max_load = std::min(total, existing + built);
}

// The activation is spread over all that can be built, or over one size if that must stay alone.
double Catalogue::least_rate() const {
  const auto all_units = [](const UnitSize& size) { return static_cast<double>(size.capacity * size.max_units); };
  double all = 0;
  for (const UnitSize& size : sizes) all += all_units(size);
  double least = std::numeric_limits<double>::infinity();
  for (const UnitSize& size : sizes) {
    if (size.max_units == 0) continue;
    least = std::min(least, size.fixed_cost / static_cast<double>(size.capacity) +
                                activation_cost / (one_size ? all_units(size) : all));
  }
  return least;
}

}  // namespace ndcl

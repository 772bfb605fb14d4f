#include "model/catalogue.hpp"

#include <algorithm>

#include "model/decimal.hpp"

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
    const std::int64_t units = capacity == 0 ? 0 : std::min(size.max_units, ceil_divide(total, capacity));
    sizes.push_back({size.fixed_cost, capacity, units});
    built = std::min(total, one_size ? std::max(built, capacity * units) : built + capacity * units);
  }
  max_load = std::min(total, existing + built);
}

}  // namespace ndcl

#include "rules/vehicles/certificate/vehicle_data.hpp"

#include <algorithm>
#include <cmath>

#include "model/numbers/decimal.hpp"

namespace ndcl::proof {
namespace {

constexpr int most_second_decimals = 18;  // It is part of the file format.

BigInt scaled_upwards(double value, int places) {
  return Exact(value).scaled(places) + (Decimal(value).places() > places ? 1 : 0);
}

}  // namespace

SecondMeasure::SecondMeasure(const Instance& instance) {
  for (const Arc& arc : instance.arcs()) {
    for (int size = 0; size < arc.size_count(); ++size) {
      if (const double capacity = arc.size(size).second_capacity; std::isfinite(capacity))
        places_ = std::max(places_, Decimal(capacity).places());
    }
  }
  std::vector<Commodity> routed = instance.commodities();
  std::erase_if(routed, [](const Commodity& item) { return !item.needs_route(); });
  for (const Commodity& item : routed) places_ = std::max(places_, Decimal(item.second_demand).places());
  const auto total_fits = [&] {
    BigInt sum = 0;
    for (const Commodity& item : routed) sum += scaled_upwards(item.second_demand, places_) * item.count;
    return sum <= limits::total_load;
  };
  places_ = std::min(places_, most_second_decimals);
  while (places_ > 0 && !total_fits()) --places_;
  for (const Commodity& item : routed) {
    total_ += demand(item) * item.count;
    stated_total_ += Exact(item.second_demand) * Exact(item.count, 0);
  }
}

Load SecondMeasure::demand(const Commodity& commodity) const {
  return commodity.needs_route() && commodity.second_demand > 0
             ? static_cast<Load>(Exact(commodity.second_demand).scaled(places_))
             : 0;
}

Load SecondMeasure::capacity(const Size& size) const {
  return std::isinf(size.second_capacity)
             ? beyond_any
             : static_cast<Load>(std::min(BigInt(beyond_any), scaled_upwards(size.second_capacity, places_)));
}

Load SecondMeasure::heaviest(const Arc& arc) const {
  if (arc.existing_capacity > 0 || total_ == 0) return beyond_any;
  Wide most = 0;
  for (int index = 0; index < arc.size_count(); ++index) {
    const Wide own = Wide{capacity(arc.size(index))} * arc.size(index).max_units;
    most = std::min<Wide>(beyond_any, arc.one_size ? std::max(most, own) : most + own);
  }
  return static_cast<Load>(most);
}

std::int64_t SecondMeasure::counted_units(const Size& size, Load first) const {
  if (total_ == 0 || size.second_capacity == 0) return 0;
  return std::min((total_ + capacity(size) - 1) / capacity(size), limits::total_load / first);
}

BigInt SecondMeasure::needed_units(const Size& size) const {
  if (size.second_capacity == 0 || stated_total_ == Exact()) return 0;
  if (std::isinf(size.second_capacity)) return 1;
  return stated_total_.divided_by(Exact(size.second_capacity)).second.rounded_up(Exact(1, 0)).scaled(0);
}

}  // namespace ndcl::proof

#pragma once

#include <string>
#include <vector>

#include "model/stated_loads.hpp"
#include "ndcl/usage.hpp"
#include "rules/vehicles/model/cargo.hpp"

namespace ndcl {

/// Whether a commodity has a second demand, or a size a second capacity.
bool states_second_measure(const std::vector<Arc>& arcs, const std::vector<Commodity>& commodities);

/// The scale of the second measure. docs/certificates.md fixes it, since certificates need it.
struct SecondScale {
  /// Throws InvalidRow if the second demands add up to too much.
  SecondScale(const std::vector<Arc>& arcs, const std::vector<Commodity>& commodities);

  int places = 0;
  Load total = 0;  ///< With each demand rounded down.
  bool is_rounded = false;
};

/// A second demand or capacity in that scale. Unless the numbers need over 18 digits, the two are the same. Designs
/// take demands rounded up and capacities down, and bounds the other way round.
Load second_rounded_down(const Instance& instance, double value);
Load second_rounded_up(const Instance& instance, double value);
/// What a unit holds in a design.
Cargo capacity_of(const Instance& instance, const Size& size);
/// What an arc holds without any unit.
Cargo existing_room(const Instance& instance, const Arc& arc);

/// The units of a size that carry all second demand in a bound, as far as their first capacities together fit a Load.
std::int64_t units_for_second(const Instance& instance, double second_capacity, Load first_capacity);

/// By arc, exactly. Arcs and commodities that the instance lacks are passed over.
std::vector<StatedLoad> second_loads(const Instance& instance, const Design& design);
/// The design check's part: one sentence for each arc whose second capacity is exceeded.
std::vector<std::string> second_overloads_in(const Instance& instance, const Design& design);

/// The second demand of one of so many equal parts of a copy. If 12 digits do not hold it, it is rounded down to those,
/// so that the parts fit wherever the whole does.
double second_demand_of_part(double second_demand, std::int64_t parts);

/// Fills in the second measure and the empty units, for each of the design's open arcs.
void add_vehicle_usage(const Instance& instance, const Design& design, std::vector<ArcUsage>& usage);

}  // namespace ndcl

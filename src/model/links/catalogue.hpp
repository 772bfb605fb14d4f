#pragma once

#include <compare>
#include <cstdint>
#include <vector>

#include "ndcl/instance.hpp"

namespace ndcl {

/// Whether several capacities can stand on the arc, and add their fractions up.
inline bool is_poolable(const Arc& arc) { return arc.sizes || arc.max_units > 1 || arc.existing_capacity > 0; }

/// A size in scaled units. Neither one unit nor all of them are larger than all demand together needs, in either
/// measure.
struct UnitSize {
  double fixed_cost = 0;
  Load capacity = 0;
  std::int64_t max_units = 0;

  friend std::partial_ordering operator<=>(const UnitSize&, const UnitSize&) = default;
};

/// What stands on a link that is not plain, and what can be built on it.
struct Catalogue {
  Catalogue(const Instance& instance, const Arc& arc);

  [[nodiscard]] bool is_duplex() const { return direction == Direction::duplex; }
  [[nodiscard]] bool mixes_sizes() const { return !one_size && sizes.size() > 1; }
  /// No installation costs less for each unit of capacity that it adds. Infinite if nothing can be built.
  [[nodiscard]] double least_rate() const;

  friend std::partial_ordering operator<=>(const Catalogue&, const Catalogue&) = default;

  std::vector<UnitSize> sizes;  ///< In the order of the arc's own.
  Direction direction;
  bool one_size;
  Load existing;
  double activation_cost;
  Load max_load = 0;  ///< With all that can be built, but no more than all demand. If duplex, in each direction.
};

}  // namespace ndcl

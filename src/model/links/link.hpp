#pragma once

#include <cstdint>
#include <limits>
#include <vector>

#include "model/links/staircase.hpp"
#include "model/numbers/decimal.hpp"
#include "ndcl/instance.hpp"

namespace ndcl {

/// The fewest units of a positive capacity that carry a load. The checkers have rules of their own.
template <class Amount>
constexpr Amount units_for(Amount load, Amount capacity) {
  if (load <= capacity) return load > 0 ? 1 : 0;  // Most loads fit one unit, and a division is slow.
  return ceil_divide(load, capacity);
}

/// What is built. A plain link is one-way, and is built in whole units of one size. Any other has a catalogue.
///
/// There, the first three members describe a stand-in for heuristics: a unit that costs as little as anything that can
/// be built, and has the catalogue's least cost per capacity, unless that would take it beyond the link's largest load.
struct Link {
  double fixed_cost = 0;  ///< Of one unit.
  Load capacity = 0;      ///< Of one unit.
  std::int64_t max_units = 0;
  const Staircase* staircase = nullptr;  ///< Unless it is plain.

  /// The catalogue's stand-in, as a plain link.
  static Link stand_in(const Catalogue& catalogue);
  /// The staircase must outlive it.
  static Link of(const Staircase& staircase);

  [[nodiscard]] bool is_plain() const { return staircase == nullptr; }
  [[nodiscard]] const Catalogue& catalogue() const { return staircase->catalogue(); }
  [[nodiscard]] Direction direction() const { return is_plain() ? Direction::one_way : catalogue().direction; }
  [[nodiscard]] bool is_shared() const { return direction() == Direction::shared; }
  [[nodiscard]] bool is_duplex() const { return direction() == Direction::duplex; }
  [[nodiscard]] bool mixes_sizes() const { return !is_plain() && catalogue().mixes_sizes(); }
  /// Whether it can be open in more than one way.
  [[nodiscard]] bool has_many_steps() const {
    if (is_plain()) return max_units > 1;
    return existing() > 0 || catalogue().sizes.size() != 1 || catalogue().sizes.front().max_units > 1;
  }
  [[nodiscard]] Load existing() const { return is_plain() ? 0 : catalogue().existing; }
  /// On a duplex link, this and every other load is that of the fuller direction.
  [[nodiscard]] Load max_load() const { return is_plain() ? capacity * max_units : catalogue().max_load; }
  /// The least that any load pays for building.
  [[nodiscard]] double opening_cost() const { return existing() > 0 ? 0 : fixed_cost; }

  /// The share of a unit's fixed cost that any capacity pays for as much room. The rest pays for opening the link.
  [[nodiscard]] double capacity_share() const;
  /// The factor from alpha for a unit to alpha as a certificate states it: with a catalogue, for a unit of demand.
  [[nodiscard]] double stated_alpha_factor(double load_scale) const;

  /// The link's cost for a load: the cheapest installation that carries it, or the largest if none does.
  [[nodiscard]] Installation install_for(Load load) const {
    if (!is_plain()) return staircase->install_for(load);
    const std::int64_t units = load >= capacity * max_units ? max_units : units_for(load, capacity);
    return {units * capacity, fixed_cost * static_cast<double>(units)};
  }
  /// Its units, by size.
  [[nodiscard]] std::vector<BuiltSize> sizes_for(Load load) const;
  /// Whether that is surely the cheapest, in a way that the checker can see, where costs have this step.
  [[nodiscard]] bool is_surely_cheapest(Load load, double cost_step) const;
  /// What a load that fits pays for building beyond opening_cost().
  [[nodiscard]] double cost_beyond_opening(Load load) const {
    return is_plain() && load <= capacity ? 0 : install_for(load).cost - opening_cost();
  }
  /// How many units are missing from the most that it may have. Infinite with a catalogue, which has no one such limit.
  [[nodiscard]] double units_missing(double units) const {
    return is_plain() ? static_cast<double>(max_units) - units : std::numeric_limits<double>::infinity();
  }
};

}  // namespace ndcl

#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <utility>

#include "formats/records/schema.hpp"

// The units of measure that headings state.
namespace ndcl {

/// A multiple of a base unit. One that is not known is its own base.
struct Unit {
  explicit Unit(std::string_view text);

  [[nodiscard]] bool is_length() const { return is_known && base == "m"; }
  [[nodiscard]] bool is_time() const { return is_known && base == "s"; }
  [[nodiscard]] bool is_load() const;
  bool operator==(const Unit& other) const { return base == other.base && scale == other.scale; }

  std::string name;  ///< As it is written.
  std::string base;
  double scale = 1;
  bool is_known = false;
};

/// Such as "EUR/t/km", "€ per tonne-km" or "cost per km". Other divisors, such as a year, are passed over.
struct Rate {
  explicit Rate(std::string_view text);

  std::string subject;  ///< What is divided.
  std::optional<Unit> per_length;
  std::optional<Unit> per_load;
};

/// The heading without a unit in brackets at its end, and that unit.
std::pair<std::string_view, std::string_view> split_unit(std::string_view title);
/// What a heading says of its unit: in brackets, after "per", as in length_km, or by being one. Empty if nothing.
std::string unit_in(std::string_view title);
/// Whether the text is a common unit, or one divided by another.
bool is_known_unit(std::string_view text);

/// As match_column(), but what a price is charged for counts: a size's "price per km" is its cost_per_length, and an
/// arc's "cost per tonne" its unit_cost.
std::optional<Heading> match_with_unit(Table table, std::string_view title);

}  // namespace ndcl

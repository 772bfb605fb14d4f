#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <optional>
#include <span>
#include <string>
#include <string_view>

#include "ndcl/errors.hpp"

// The fields that tables, JSON and GraphML share, and the headings that people give them.
namespace ndcl {

using Table = InvalidRow::Table;

/// Texts come first, up to `to`, and then numbers. A commodity's ends are `from` and `to`, except in a table of
/// changes, which may have both pairs. A change's target is `id`.
enum class Field {
  id,
  scenario,
  change,
  arc,
  direction,
  directed,
  zone,
  crs,
  geometry,
  one_size,
  sizes,
  size,
  origin,
  destination,
  from,
  to,
  value,
  fixed_cost,
  unit_cost,
  capacity,
  max_units,
  existing_capacity,
  activation_cost,
  length,
  cost_per_length,
  demand,
  count,
  time,
  max_hops,
  max_time,
  unserved_cost,
  hub_cost,
  hub_capacity,
  handling_cost,
  handling_time,
  x,
  y
};

/// The fields of an arc that go beyond a plain one.
inline constexpr std::array link_fields = {Field::direction,         Field::sizes,           Field::one_size,
                                           Field::existing_capacity, Field::activation_cost, Field::length};

/// The service rules of arcs, commodities and nodes.
inline constexpr std::array service_fields = {Field::time,          Field::max_hops,     Field::max_time,
                                              Field::unserved_cost, Field::hub_cost,     Field::hub_capacity,
                                              Field::handling_cost, Field::handling_time};

inline bool is_service_field(Field field) { return std::ranges::count(service_fields, field) > 0; }

/// Whether version 1 of an instance lacks it, so that a file may use its name for something else.
inline bool is_extension(Field field) {
  return is_service_field(field) || std::ranges::count(link_fields, field) > 0 || field == Field::geometry;
}

/// Also the fields that only tables have, and that version 1 lacks as well.
inline bool is_newer(Field field) {
  return is_extension(field) || field == Field::directed || field == Field::zone || field == Field::crs;
}

inline bool is_time(Field field) {
  return field == Field::time || field == Field::max_time || field == Field::handling_time;
}

inline bool is_price(Field field) {
  return field == Field::fixed_cost || field == Field::unit_cost || field == Field::activation_cost ||
         field == Field::cost_per_length || field == Field::unserved_cost || field == Field::hub_cost ||
         field == Field::handling_cost;
}

/// Whether the distance between a row's two nodes may be part of the field.
bool may_be_distance(Table table, Field field);

/// Of the columns or keys that are not read, so many are named in warnings.
inline constexpr std::size_t most_ignored_names = 8;

template <class Value>
struct ByField {
  Value& operator[](Field field) { return values[static_cast<std::size_t>(field)]; }
  const Value& operator[](Field field) const { return values[static_cast<std::size_t>(field)]; }
  std::array<Value, static_cast<std::size_t>(Field::y) + 1> values{};
};

struct FieldName {
  Field field;
  bool required;
  std::string_view name;
  std::string_view synonyms;  ///< Lower case, without separators, each between blanks, the likeliest first.
};

std::span<const FieldName> fields_of(Table table);
/// Also the fields that only tables and GraphML have: whether an edge is `directed`, and a node's `zone`,
/// `crs` and `geometry`.
std::span<const FieldName> columns_of(Table table);
std::string_view name_of(Table table);
std::string_view name_of(Table table, Field field);

/// In lower case, without separators or a unit in brackets.
std::string squeezed(std::string_view text);

struct Heading {
  Field field;
  std::size_t rank;  ///< 0 for the field's own name. Of two headings for one field, the lower rank counts.
};

/// Ignores letter case, separators, and a unit in brackets.
std::optional<Heading> match_heading(Table table, std::string_view text);
/// The same among columns_of().
std::optional<Heading> match_column(Table table, std::string_view text);

}  // namespace ndcl

#pragma once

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

/// Names come first, up to `to`, and then numbers. A commodity's ends are `from` and `to`, except in a table of
/// changes, which may have both pairs. A change's target is `id`.
enum class Field {
  id,
  scenario,
  change,
  origin,
  destination,
  from,
  to,
  value,
  fixed_cost,
  unit_cost,
  capacity,
  max_units,
  demand,
  count,
  x,
  y
};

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

}  // namespace ndcl

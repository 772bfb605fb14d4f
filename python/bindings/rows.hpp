#pragma once

#include <optional>
#include <string>
#include <tuple>
#include <vector>

#include "ndcl/instance.hpp"

// Records travel as tuples of their fields.
namespace ndcl::python {

template <class Item, class Row>
std::vector<Item> items_of(const std::vector<Row>& rows) {
  std::vector<Item> items;
  items.reserve(rows.size());
  for (const Row& row : rows) items.push_back(std::apply([](const auto&... cells) { return Item{cells...}; }, row));
  return items;
}

using SizeRow = std::tuple<double, double, std::int64_t, std::string>;
using SizeRows = std::optional<std::vector<SizeRow>>;

inline std::optional<std::vector<Size>> to_sizes(const SizeRows& rows) {
  return rows ? std::optional(items_of<Size>(*rows)) : std::nullopt;
}

inline SizeRows size_rows(const std::optional<std::vector<Size>>& sizes) {
  if (!sizes) return std::nullopt;
  std::vector<SizeRow> rows;
  for (const Size& size : *sizes) rows.emplace_back(size.capacity, size.fixed_cost, size.max_units, size.id);
  return rows;
}

inline std::optional<Direction> to_direction(const std::optional<std::string>& name) {
  return name ? std::optional(parse_direction(*name)) : std::nullopt;
}

}  // namespace ndcl::python

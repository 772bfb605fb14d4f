#pragma once

#include <optional>
#include <string>
#include <tuple>
#include <variant>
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

/// The longer one is for a size with a rule of vehicles.
using SizeRow = std::variant<std::tuple<double, double, std::int64_t, std::string>,
                             std::tuple<double, double, std::int64_t, std::string, double, std::string>>;
using SizeRows = std::optional<std::vector<SizeRow>>;

inline std::optional<std::vector<Size>> to_sizes(const SizeRows& rows) {
  if (!rows) return std::nullopt;
  std::vector<Size> sizes;
  sizes.reserve(rows->size());
  const auto size_of = [](const auto&... cells) { return Size{cells...}; };
  for (const SizeRow& row : *rows)
    sizes.push_back(std::visit([&](const auto& cells) { return std::apply(size_of, cells); }, row));
  return sizes;
}

inline SizeRows size_rows(const std::optional<std::vector<Size>>& sizes) {
  if (!sizes) return std::nullopt;
  std::vector<SizeRow> rows;
  for (const Size& size : *sizes) {
    const std::tuple own(size.capacity, size.fixed_cost, size.max_units, size.id);
    const bool has_rule = size.second_capacity < unlimited_capacity || !size.returning_fleet.empty();
    rows.push_back(has_rule ? SizeRow(std::tuple_cat(own, std::tuple(size.second_capacity, size.returning_fleet)))
                            : own);
  }
  return rows;
}

inline std::optional<Direction> to_direction(const std::optional<std::string>& name) {
  return name ? std::optional(parse_direction(*name)) : std::nullopt;
}

}  // namespace ndcl::python

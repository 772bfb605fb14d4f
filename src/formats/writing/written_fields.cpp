#include "formats/writing/written_fields.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <optional>

#include "formats/records/schema.hpp"
#include "io/json_file.hpp"

namespace ndcl {
namespace {

std::string json_capacity(double capacity) { return std::isinf(capacity) ? "\"unlimited\"" : json_number(capacity); }

std::string size_list_json(const std::vector<Size>& sizes) {
  return json_list(sizes, [](const Size& size) {
    return fmt::format(R"({{"id": {}, "capacity": {}, "fixed_cost": {}{}}})", json_string(size.id),
                       json_capacity(size.capacity), size.fixed_cost, json_max_units(size.max_units));
  });
}

template <class Row>
WrittenField<Row> written_amount(Table table, Field field, double Row::*value) {
  return {name_of(table, field), "double",
          [value, unset = Row().*value](const Row& row) { return row.*value != unset; },
          [value](const Row& row) { return fmt::to_string(row.*value); },
          [value](const Row& row) { return json_capacity(row.*value); }};
}

/// Its cell is empty where it is absent.
template <class Value>
WrittenField<Commodity> written_option(Field field, const char* graphml_type, std::optional<Value> Commodity::*value) {
  return {name_of(Table::commodities, field), graphml_type,
          [value](const Commodity& row) { return (row.*value).has_value(); },
          [value](const Commodity& row) { return row.*value ? fmt::to_string(*(row.*value)) : ""; }};
}

template <class Row>
WrittenFields<Row> set_in(const std::vector<Row>& rows, WrittenFields<Row> fields) {
  std::erase_if(fields, [&](const WrittenField<Row>& field) { return std::ranges::none_of(rows, field.is_set); });
  return fields;
}

}  // namespace

std::string json_max_units(std::int64_t units) {
  return units == 1 ? "" : R"(, "max_units": )" + (units == unlimited_units ? "\"unlimited\"" : std::to_string(units));
}

WrittenFields<Node> extensions_in(const std::vector<Node>& nodes) {
  return set_in(nodes, {written_amount(Table::nodes, Field::hub_cost, &Node::hub_cost),
                        written_amount(Table::nodes, Field::hub_capacity, &Node::hub_capacity),
                        written_amount(Table::nodes, Field::handling_cost, &Node::handling_cost),
                        written_amount(Table::nodes, Field::handling_time, &Node::handling_time)});
}

WrittenFields<Arc> extensions_in(const std::vector<Arc>& arcs) {
  const auto name = [](Field field) { return name_of(Table::arcs, field); };
  return set_in(arcs, {{name(Field::direction), "string", &Arc::is_two_way,
                        [](const Arc& arc) { return std::string(to_string(arc.direction)); },
                        [](const Arc& arc) { return json_string(to_string(arc.direction)); }},
                       written_amount(Table::arcs, Field::existing_capacity, &Arc::existing_capacity),
                       written_amount(Table::arcs, Field::activation_cost, &Arc::activation_cost),
                       {name(Field::one_size), "boolean", &Arc::one_size,
                        [](const Arc& arc) { return std::string(arc.one_size ? "true" : "false"); }},
                       {name(Field::sizes), "string", [](const Arc& arc) { return arc.sizes.has_value(); },
                        [](const Arc& arc) { return size_list_json(*arc.sizes); }},
                       written_amount(Table::arcs, Field::time, &Arc::time)});
}

WrittenFields<Commodity> extensions_in(const std::vector<Commodity>& commodities) {
  return set_in(commodities, {written_option(Field::max_hops, "long", &Commodity::max_hops),
                              written_option(Field::max_time, "double", &Commodity::max_time),
                              written_option(Field::unserved_cost, "double", &Commodity::unserved_cost)});
}

}  // namespace ndcl

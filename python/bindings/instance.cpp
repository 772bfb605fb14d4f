#include <algorithm>

#include "bindings.hpp"
#include "gis/shape.hpp"
#include "ndcl/io.hpp"
#include "rows.hpp"

namespace ndcl::python {
namespace {

using OptionalAmount = std::optional<double>;
using PointRows = std::vector<std::tuple<double, double>>;

template <class Row, class... More>
using Longer = decltype(std::tuple_cat(Row(), std::tuple<More...>()));

// Each row is the shortest that holds its fields. The first ones are also those of the pickles of version 0.1.
using NodeRow = std::tuple<std::string, OptionalAmount, OptionalAmount>;
using HubRow = Longer<NodeRow, double, double, double, double>;
using AnyNodeRow = std::variant<NodeRow, HubRow>;
using ArcRow = std::tuple<int, int, double, double, double, std::int64_t, std::string>;
using LinkRow = Longer<ArcRow, std::string, SizeRows, bool, double, double>;
using TimedRow = Longer<LinkRow, double>;
using AnyArcRow = std::variant<ArcRow, LinkRow, TimedRow>;
using CommodityRow = std::tuple<int, int, double, std::int64_t, std::string>;
using RuledRow = Longer<CommodityRow, std::optional<std::int64_t>, OptionalAmount, OptionalAmount>;
using AnyCommodityRow = std::variant<CommodityRow, RuledRow>;

template <class... Rules>
Node make_node(const std::string& id, OptionalAmount x, OptionalAmount y, Rules... rules) {
  return {id, x && y ? std::optional(Position{*x, *y}) : std::nullopt, rules...};
}

Arc make_arc(int tail, int head, double fixed, double unit, double capacity, std::int64_t units, const std::string& id,
             const std::string& direction = "one-way", const SizeRows& sizes = {}, bool one_size = false,
             double existing = 0, double activation = 0, double time = 0) {
  return {tail,     head,     fixed,      unit, capacity, units, id, parse_direction(direction), to_sizes(sizes),
          one_size, existing, activation, time};
}

/// `make` gets the cells of a row of any length.
template <class Item, class AnyRow, class Make>
std::vector<Item> made_from(const std::vector<AnyRow>& rows, const Make& make) {
  std::vector<Item> items;
  items.reserve(rows.size());
  for (const AnyRow& any : rows)
    items.push_back(std::visit([&](const auto& row) { return std::apply(make, row); }, any));
  return items;
}

Instance from_rows(const std::vector<AnyNodeRow>& nodes, const std::vector<AnyArcRow>& arcs,
                   const std::vector<AnyCommodityRow>& commodities, bool is_lon_lat,
                   const std::vector<PointRows>& lines) {
  Geography geography{is_lon_lat};
  for (const PointRows& line : lines) geography.lines.push_back(items_of<Position>(line));
  return {made_from<Node>(nodes, [](const auto&... cells) { return make_node(cells...); }),
          made_from<Arc>(arcs, [](const auto&... cells) { return make_arc(cells...); }),
          made_from<Commodity>(commodities, [](const auto&... cells) { return Commodity{cells...}; }),
          std::move(geography)};
}

AnyNodeRow node_row(const Node& node) {
  NodeRow plain = node.position ? NodeRow(node.id, node.position->x, node.position->y) : NodeRow(node.id, {}, {});
  if (!node.is_hub() && node.handling_time == 0) return plain;
  return std::tuple_cat(plain, std::tuple(node.hub_cost, node.hub_capacity, node.handling_cost, node.handling_time));
}

AnyArcRow arc_row(const Arc& arc) {
  ArcRow plain(arc.tail, arc.head, arc.fixed_cost, arc.unit_cost, arc.capacity, arc.max_units, arc.id);
  if (arc.is_plain() && !arc.one_size && arc.time == 0) return plain;
  LinkRow link = std::tuple_cat(plain, std::tuple(std::string(to_string(arc.direction)), size_rows(arc.sizes),
                                                  arc.one_size, arc.existing_capacity, arc.activation_cost));
  if (arc.time == 0) return link;
  return std::tuple_cat(link, std::tuple(arc.time));
}

AnyCommodityRow commodity_row(const Commodity& item) {
  CommodityRow plain(item.origin, item.destination, item.demand, item.count, item.id);
  if (!item.has_limit() && !item.unserved_cost) return plain;
  return std::tuple_cat(plain, std::tuple(item.max_hops, item.max_time, item.unserved_cost));
}

py::tuple to_rows(const Instance& instance) {
  py::list nodes;
  py::list arcs;
  py::list commodities;
  for (const Node& node : instance.nodes()) nodes.append(node_row(node));
  for (const Arc& arc : instance.arcs()) arcs.append(arc_row(arc));
  for (const Commodity& item : instance.commodities()) commodities.append(commodity_row(item));
  return py::make_tuple(nodes, arcs, commodities);
}

template <class Item>
std::vector<std::string> ids_of(const std::vector<Item>& items) {
  std::vector<std::string> ids(items.size());
  std::ranges::transform(items, ids.begin(), &Item::id);
  return ids;
}

template <class Item>
std::vector<Item> with_ids(std::vector<Item> items, const std::vector<std::string>& ids) {
  for (std::size_t index = 0; index < items.size(); ++index) items[index].id = ids.at(index);
  return items;
}

Instance renamed(const Instance& instance, const std::vector<std::string>& nodes, const std::vector<std::string>& arcs,
                 const std::vector<std::string>& commodities) {
  return {with_ids(instance.nodes(), nodes), with_ids(instance.arcs(), arcs),
          with_ids(instance.commodities(), commodities), instance.geography()};
}

std::vector<PointRows> lines_of(const Instance& instance) {
  std::vector<PointRows> lines;
  for (const std::vector<Position>& line : instance.geography().lines) {
    PointRows& points = lines.emplace_back();
    for (const Position& point : line) points.emplace_back(point.x, point.y);
  }
  return lines;
}

}  // namespace

void bind_instance(py::module_& module) {
  py::class_<Instance>(module, "Instance")
      .def(py::init(&from_rows))
      .def("rows", &to_rows)
      .def("ids",
           [](const Instance& instance) {
             return std::tuple(ids_of(instance.nodes()), ids_of(instance.arcs()), ids_of(instance.commodities()));
           })
      .def("renamed", &renamed)
      .def("is_lon_lat", [](const Instance& instance) { return instance.geography().is_lon_lat; })
      .def("lines", &lines_of);
  module.def("to_wkt", [](const PointRows& line) { return to_wkt(items_of<Position>(line)); });
  module.def(
      "write_instance",
      [](const std::filesystem::path& path, const Instance& instance, bool drop_names, bool bom) {
        write_instance_with(path, instance, {.drop_names = drop_names, .bom = bom});
      },
      WithoutGil());
  module.def("write_file", &write_file, WithoutGil());
}

}  // namespace ndcl::python

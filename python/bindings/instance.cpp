#include <algorithm>

#include "bindings.hpp"
#include "formats/records/schema.hpp"
#include "gis/shape.hpp"
#include "ndcl/io.hpp"
#include "ndcl/split.hpp"
#include "rows.hpp"

namespace ndcl::python {
namespace {

using OptionalAmount = std::optional<double>;
using SplittingCells = std::optional<std::pair<double, std::vector<std::int64_t>>>;
using GroupRow = std::tuple<std::int64_t, std::vector<int>, std::vector<int>, std::string>;
using LayoutCells = std::pair<std::vector<GroupRow>, bool>;
using PointRows = std::vector<std::tuple<double, double>>;

// A row is a tuple: its own cells, for an arc the link fields, the declared service rules, and then its other rules. It
// ends after any of these parts, so that it is the shortest that holds its fields. Pickles hold these rows.
using NodeCells = std::tuple<std::string, OptionalAmount, OptionalAmount>;
using ArcCells = std::tuple<int, int, double, double, double, std::int64_t, std::string>;
using LinkCells = std::tuple<std::string, SizeRows, bool>;
using CommodityCells = std::tuple<int, int, double, std::int64_t, std::string>;

/// Reads a row's cells in their order.
class CellReader {
 public:
  explicit CellReader(py::tuple row) : row_(std::move(row)) {}

  [[nodiscard]] bool has_more() const { return at_ < row_.size(); }

  template <class Cells>
  Cells take() {
    Cells cells;
    std::apply([&](auto&... cell) { (read(cell), ...); }, cells);
    return cells;
  }

  template <class Row>
  Row with_declared(Row row) {
    for_each_field_of<Row>([&](const auto& field) {
      if (has_more() && field.field != Field::second_demand) read(row.*field.member);
    });
    return row;
  }

 private:
  template <class Cell>
  void read(Cell& cell) {
    cell = row_[at_++].cast<Cell>();
  }

  py::tuple row_;
  std::size_t at_ = 0;
};

Node make_node(CellReader cells) {
  const auto [id, x, y] = cells.take<NodeCells>();
  return cells.with_declared(Node{id, x && y ? std::optional(Position{*x, *y}) : std::nullopt});
}

Arc make_arc(CellReader cells) {
  Arc arc = std::apply([](const auto&... own) { return Arc{own...}; }, cells.take<ArcCells>());
  if (!cells.has_more()) return arc;
  const auto [direction, sizes, one_size] = cells.take<LinkCells>();
  arc.direction = parse_direction(direction);
  arc.sizes = to_sizes(sizes);
  arc.one_size = one_size;
  arc = cells.with_declared(std::move(arc));
  if (cells.has_more())
    std::tie(arc.second_capacity, arc.returning_fleet) = cells.take<std::tuple<double, std::string>>();
  return arc;
}

Commodity make_commodity(CellReader cells) {
  Commodity commodity = cells.with_declared(
      std::apply([](const auto&... own) { return Commodity{own...}; }, cells.take<CommodityCells>()));
  if (cells.has_more()) std::tie(commodity.routing_tree) = cells.take<std::tuple<std::string>>();
  if (cells.has_more()) std::tie(commodity.second_demand) = cells.take<std::tuple<double>>();
  if (cells.has_more()) commodity.protection = parse_protection(std::get<0>(cells.take<std::tuple<std::string>>()));
  return commodity;
}

template <class Item>
std::vector<Item> made_from(const std::vector<py::tuple>& rows, Item (*make)(CellReader)) {
  std::vector<Item> items;
  items.reserve(rows.size());
  for (const py::tuple& row : rows) items.push_back(make(CellReader(row)));
  return items;
}

Instance from_rows(const std::vector<py::tuple>& nodes, const std::vector<py::tuple>& arcs,
                   const std::vector<py::tuple>& commodities, bool is_lon_lat, const std::vector<PointRows>& lines,
                   const SplittingCells& splitting, const LayoutCells& layout,
                   std::vector<std::optional<double>> lengths) {
  Geography geography{.is_lon_lat = is_lon_lat, .lengths = std::move(lengths)};
  for (const PointRows& line : lines) geography.lines.push_back(items_of<Position>(line));
  return {made_from(nodes, make_node),
          made_from(arcs, make_arc),
          made_from(commodities, make_commodity),
          std::move(geography),
          splitting ? std::optional(Splitting{splitting->first, splitting->second}) : std::nullopt,
          {items_of<Group>(layout.first), layout.second}};
}

template <class Row>
bool has_rule(const Row& row) {
  bool any = false;
  for_each_field_of<Row>([&](const auto& field) { any = any || (field.is_rule && field.is_set(row)); });
  return any;
}

template <class Row, class Cells>
py::object with_declared_cells(const Row& row, const Cells& own, bool goes_on = false) {
  py::object cells = py::cast(own);
  const bool with_rules = goes_on || has_rule(row);
  for_each_field_of<Row>([&](const auto& field) {
    if (field.field == Field::second_demand) return;  // It comes after the tree.
    if (field.field == Field::max_arcs ? field.is_set(row) : with_rules || !field.is_rule)
      cells = cells + py::make_tuple(row.*field.member);
  });
  return cells;
}

py::object node_row(const Node& node) {
  return with_declared_cells(
      node, node.position ? NodeCells(node.id, node.position->x, node.position->y) : NodeCells(node.id, {}, {}));
}

py::object arc_row(const Arc& arc) {
  const ArcCells own(arc.tail, arc.head, arc.fixed_cost, arc.unit_cost, arc.capacity, arc.max_units, arc.id);
  const bool has_vehicles = arc.second_capacity < unlimited_capacity || !arc.returning_fleet.empty();
  if (arc.is_plain() && !arc.one_size && !has_rule(arc) && !has_vehicles) return py::cast(own);
  const py::object cells = with_declared_cells(
      arc, std::tuple_cat(own, LinkCells(to_string(arc.direction), size_rows(arc.sizes), arc.one_size)), has_vehicles);
  return has_vehicles ? cells + py::make_tuple(arc.second_capacity, arc.returning_fleet) : cells;
}

py::object commodity_row(const Commodity& item) {
  const bool has_tree = !item.routing_tree.empty();
  const bool has_protection = item.protection != Protection::none;
  const py::object cells =
      with_declared_cells(item, CommodityCells(item.origin, item.destination, item.demand, item.count, item.id),
                          has_tree || has_protection);
  if (has_protection) return cells + py::make_tuple(item.routing_tree, item.second_demand, to_string(item.protection));
  if (item.second_demand > 0) return cells + py::make_tuple(item.routing_tree, item.second_demand);
  return has_tree ? cells + py::make_tuple(item.routing_tree) : cells;
}

LayoutCells layout_of(const Instance& instance) {
  LayoutCells cells{{}, instance.layout().no_crossings};
  for (const Group& group : instance.layout().groups)
    cells.first.emplace_back(group.max_open, group.arcs, group.hubs, group.id);
  return cells;
}

/// Of each: its name, its table, and whether it is a whole number.
std::vector<std::tuple<std::string_view, std::string_view, bool>> declared_names() {
  std::vector<std::tuple<std::string_view, std::string_view, bool>> names;
  for_each_field([&](const auto& field) { names.emplace_back(field.name, name_of(field.table), field.is_whole); });
  return names;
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
  return {with_ids(instance.nodes(), nodes),
          with_ids(instance.arcs(), arcs),
          with_ids(instance.commodities(), commodities),
          instance.geography(),
          instance.splitting(),
          instance.layout()};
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
      .def("layout", &layout_of)
      .def("split", &split, WithoutGil())
      .def("splitting",
           [](const Instance& instance) {
             const std::optional<Splitting>& splitting = instance.splitting();
             return splitting ? SplittingCells({splitting->unit, splitting->loads}) : std::nullopt;
           })
      .def("is_lon_lat", [](const Instance& instance) { return instance.geography().is_lon_lat; })
      .def("lengths", [](const Instance& instance) { return instance.geography().lengths; })
      .def("lines", &lines_of);
  module.def("declared_fields", &declared_names);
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

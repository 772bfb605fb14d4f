#include "bindings.hpp"
#include "formats/schema.hpp"
#include "ndcl/io.hpp"

namespace ndcl::python {
namespace {

using NodeRow = std::tuple<std::string, std::optional<double>, std::optional<double>>;
using ArcRow = std::tuple<int, int, double, double, double, std::int64_t, std::string>;
using CommodityRow = std::tuple<int, int, double, std::int64_t, std::string>;

template <class Item, class Row>
std::vector<Item> items_of(const std::vector<Row>& rows) {
  std::vector<Item> items;
  items.reserve(rows.size());
  for (const Row& row : rows) items.push_back(std::apply([](const auto&... cells) { return Item{cells...}; }, row));
  return items;
}

Instance from_rows(const std::vector<NodeRow>& node_rows, const std::vector<ArcRow>& arcs,
                   const std::vector<CommodityRow>& commodities) {
  std::vector<Node> nodes;
  nodes.reserve(node_rows.size());
  for (const auto& [id, x, y] : node_rows)
    nodes.push_back({id, x && y ? std::optional(Position{*x, *y}) : std::nullopt});
  return {std::move(nodes), items_of<Arc>(arcs), items_of<Commodity>(commodities)};
}

py::tuple to_rows(const Instance& instance) {
  py::list nodes;
  py::list arcs;
  py::list commodities;
  for (const auto& [id, at] : instance.nodes()) nodes.append(at ? NodeRow(id, at->x, at->y) : NodeRow(id, {}, {}));
  for (const Arc& arc : instance.arcs())
    arcs.append(ArcRow(arc.tail, arc.head, arc.fixed_cost, arc.unit_cost, arc.capacity, arc.max_units, arc.id));
  for (const Commodity& item : instance.commodities())
    commodities.append(CommodityRow(item.origin, item.destination, item.demand, item.count, item.id));
  return py::make_tuple(nodes, arcs, commodities);
}

using OptionalPath = std::optional<std::filesystem::path>;

/// With its warnings.
std::pair<Instance, std::vector<std::string>> read(const std::filesystem::path& path, const OptionalPath& commodities,
                                                   const OptionalPath& nodes, std::optional<double> capacity,
                                                   const std::optional<std::string>& encoding,
                                                   std::optional<char> decimal, std::optional<std::int64_t> trucks,
                                                   std::optional<double> saving) {
  std::vector<std::string> warnings;
  const auto warn = [&](const std::string& warning) { warnings.push_back(warning); };
  Instance instance = read_instance(path, {warn, commodities, nodes, capacity, encoding, decimal, trucks, saving});
  return {std::move(instance), warnings};
}

/// The field that a heading stands for in the files, and its rank among the synonyms.
std::optional<std::pair<std::string_view, std::size_t>> field_of(const std::string& table, const std::string& text) {
  const Table kind = table == "nodes" ? Table::nodes : table == "arcs" ? Table::arcs : Table::commodities;
  const std::optional<Heading> heading = match_heading(kind, text);
  if (!heading) return std::nullopt;
  return std::pair(name_of(kind, heading->field), heading->rank);
}

}  // namespace

void bind_instance(py::module_& module) {
  py::class_<Instance>(module, "Instance").def(py::init(&from_rows)).def("rows", &to_rows);
  module.def("read", &read, WithoutGil());
  module.def("write_instance", &write_instance, WithoutGil());
  module.def("write_file", &write_file, WithoutGil());
  module.def("field_of", &field_of);
}

}  // namespace ndcl::python

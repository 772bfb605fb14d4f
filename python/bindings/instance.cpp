#include "bindings.hpp"
#include "formats/link_fields.hpp"
#include "ndcl/io.hpp"
#include "rows.hpp"

namespace ndcl::python {
namespace {

using NodeRow = std::tuple<std::string, std::optional<double>, std::optional<double>>;
using ArcRow = std::tuple<int, int, double, double, double, std::int64_t, std::string>;
using LinkCells = std::tuple<std::string, SizeRows, bool, double, double>;
using LinkRow = decltype(std::tuple_cat(ArcRow(), LinkCells()));
/// A plain arc has the short row, which is also that of the pickles of version 0.1.
using AnyArcRow = std::variant<ArcRow, LinkRow>;
using CommodityRow = std::tuple<int, int, double, std::int64_t, std::string>;

Arc to_arc(const AnyArcRow& any) {
  if (const ArcRow* plain = std::get_if<ArcRow>(&any))
    return std::apply([](const auto&... cells) { return Arc{cells...}; }, *plain);
  const auto& [tail, head, fixed, unit, capacity, units, id, direction, sizes, one_size, existing, activation] =
      std::get<LinkRow>(any);
  return {tail,     head,     fixed,     unit, capacity, units, id, parse_direction(direction), to_sizes(sizes),
          one_size, existing, activation};
}

AnyArcRow arc_row(const Arc& arc) {
  ArcRow plain(arc.tail, arc.head, arc.fixed_cost, arc.unit_cost, arc.capacity, arc.max_units, arc.id);
  if (arc.is_plain() && !arc.one_size) return plain;
  return std::tuple_cat(plain, LinkCells(to_string(arc.direction), size_rows(arc.sizes), arc.one_size,
                                         arc.existing_capacity, arc.activation_cost));
}

Instance from_rows(const std::vector<NodeRow>& node_rows, const std::vector<AnyArcRow>& arc_rows,
                   const std::vector<CommodityRow>& commodities) {
  std::vector<Node> nodes;
  nodes.reserve(node_rows.size());
  for (const auto& [id, x, y] : node_rows)
    nodes.push_back({id, x && y ? std::optional(Position{*x, *y}) : std::nullopt});
  std::vector<Arc> arcs(arc_rows.size());
  std::ranges::transform(arc_rows, arcs.begin(), to_arc);
  return {std::move(nodes), std::move(arcs), items_of<Commodity>(commodities)};
}

py::tuple to_rows(const Instance& instance) {
  py::list nodes;
  py::list arcs;
  py::list commodities;
  for (const auto& [id, at] : instance.nodes()) nodes.append(at ? NodeRow(id, at->x, at->y) : NodeRow(id, {}, {}));
  for (const Arc& arc : instance.arcs()) arcs.append(arc_row(arc));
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
                                                   std::optional<double> saving, const OptionalPath& sizes,
                                                   const std::optional<std::string>& direction,
                                                   const std::optional<std::string>& model) {
  std::vector<std::string> warnings;
  const auto warn = [&](const std::string& warning) { warnings.push_back(warning); };
  Instance instance = read_instance(path, {warn,
                                           commodities,
                                           nodes,
                                           capacity,
                                           encoding,
                                           decimal,
                                           trucks,
                                           saving,
                                           {},
                                           sizes,
                                           to_direction(direction),
                                           model});
  return {std::move(instance), warnings};
}

/// The field that a heading stands for in the files, and its rank among the synonyms.
std::optional<std::pair<std::string_view, std::size_t>> field_of(const std::string& table, const std::string& text) {
  Table kind = Table::commodities;
  for (const Table other : {Table::nodes, Table::arcs, Table::sizes}) kind = name_of(other) == table ? other : kind;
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
  module.def("parse_direction", [](std::string_view name) { return to_string(parse_direction(name)); });
  module.def("truth_named", &truth_named);
}

}  // namespace ndcl::python

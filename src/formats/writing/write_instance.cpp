#include <fmt/format.h>

#include <cmath>
#include <iterator>

#include "formats/writing/instance_tables.hpp"
#include "formats/writing/written_fields.hpp"
#include "gis/reference_system.hpp"
#include "gis/shape.hpp"
#include "io/json_file.hpp"
#include "io/text_file.hpp"
#include "io/xml_characters.hpp"
#include "ndcl/errors.hpp"
#include "ndcl/io.hpp"
#include "rules/layout/formats/group_list.hpp"

namespace ndcl {
namespace {

template <class... Values>
void put(std::string& text, fmt::format_string<Values...> format, Values&&... values) {
  fmt::format_to(std::back_inserter(text), format, std::forward<Values>(values)...);
}

/// Ends the row's object.
template <class Row>
void put_members(std::string& text, const WrittenFields<Row>& fields, const Row& row) {
  for (const WrittenField<Row>& field : fields) {
    if (field.is_set(row)) put(text, R"(, "{}": {})", field.name, field.json(row));
  }
  text += '}';
}

std::string instance_json(const Instance& instance) {
  const WrittenFields<Node> of_nodes = extensions_in(instance.nodes());
  const WrittenFields<Arc> of_arcs = extensions_in(instance.arcs());
  const WrittenFields<Commodity> of_commodities = extensions_in(instance.commodities());
  const int version = instance.has_rules() ? 3 : of_nodes.empty() && of_arcs.empty() && of_commodities.empty() ? 1 : 2;
  std::string text = fmt::format("{{\n  \"format\": \"ndcl-instance\", \"version\": {},", version);
  const Geography& geography = instance.geography();
  if (geography.is_lon_lat) put(text, R"( "crs": "{}",)", geographic_crs);
  text += "\n  \"nodes\": [";
  const auto begin_row = [&](const std::string& id) {
    put(text, "{}\n    {{\"id\": {}", text.back() == '[' ? "" : ",", json_string(id));
  };
  const auto name = [&](int node) { return json_string(instance.nodes()[node].id); };
  for (const Node& node : instance.nodes()) {
    begin_row(node.id);
    if (node.position) put(text, R"(, "x": {}, "y": {})", node.position->x, node.position->y);
    put_members(text, of_nodes, node);
  }
  text += "],\n  \"arcs\": [";
  for (const Arc& arc : instance.arcs()) {
    begin_row(arc.id);
    put(text, R"(, "from": {}, "to": {})", name(arc.tail), name(arc.head));
    if (!arc.sizes) put(text, R"(, "fixed_cost": {})", arc.fixed_cost);
    put(text, R"(, "unit_cost": {})", arc.unit_cost);
    if (!arc.sizes && std::isfinite(arc.capacity)) put(text, R"(, "capacity": {})", arc.capacity);
    if (!arc.sizes) text += json_max_units(arc.max_units);
    if (const auto line = line_of(instance, arc); !line.empty()) put(text, R"(, "geometry": "{}")", to_wkt(line));
    if (const auto length = stated_length(instance, arc)) put(text, R"(, "length": {})", *length);
    put_members(text, of_arcs, arc);
  }
  text += "],\n  \"commodities\": [";
  for (const Commodity& item : instance.commodities()) {
    begin_row(item.id);
    put(text, R"(, "origin": {}, "destination": {}, "demand": {}, "count": {})", name(item.origin),
        name(item.destination), item.demand, item.count);
    put_members(text, of_commodities, item);
  }
  return text + "]" + layout_json(instance) + "\n}\n";
}

std::string xml_text(std::string_view text, bool in_attribute = true) {
  if (const std::optional<std::string> obstacle = xml_obstacle(text))
    throw InputError(fmt::format("GraphML cannot hold {} in {}; JSON can", *obstacle, excerpt(text)));
  std::string escaped;
  for (const char letter : text) {
    const bool blank = letter == '\t' || letter == '\n' || letter == '\r';
    if (letter == '\n' ? in_attribute : blank || letter == '&' || letter == '<' || letter == '>' || letter == '"') {
      put(escaped, "&#{};", static_cast<int>(letter));
    } else {
      escaped += letter;
    }
  }
  return escaped;
}

// The commodities and the groups travel as tables in attributes of the graph, so that nothing is lost.
std::string instance_graphml(const Instance& instance) {
  std::string text =
      "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<graphml xmlns=\"http://graphml.graphdrawing.org/xmlns\">\n";
  const auto declare = [&](const char* owner, std::string_view type, std::initializer_list<std::string_view> names) {
    for (const std::string_view name : names)
      put(text, " <key id=\"{0}\" for=\"{1}\" attr.name=\"{0}\" attr.type=\"{2}\"/>\n", name, owner, type);
  };
  const auto data = [&](std::string_view key, const auto& value) {
    put(text, "<data key=\"{}\">{}</data>", key, value);
  };
  const auto extend = [&](const auto& fields, const auto& row) {
    for (const auto& field : fields) {
      if (field.is_set(row)) data(field.name, xml_text(field.text(row)));
    }
  };
  declare("graph", "string", {"commodities"});
  const Layout& layout = instance.layout();
  if (!layout.groups.empty()) declare("graph", "string", {"groups"});
  if (layout.no_crossings) declare("graph", "boolean", {"no_crossings"});
  const Geography& geography = instance.geography();
  if (geography.is_lon_lat) declare("graph", "string", {"crs"});
  if (!geography.lines.empty()) declare("edge", "string", {"geometry"});
  if (!geography.lengths.empty()) declare("edge", "double", {"length"});
  declare("node", "double", {"x", "y"});
  declare("edge", "double", {"fixed_cost", "unit_cost", "capacity"});
  declare("edge", "long", {"max_units"});
  const WrittenFields<Node> of_nodes = extensions_in(instance.nodes());
  const WrittenFields<Arc> of_arcs = extensions_in(instance.arcs());
  for (const WrittenField<Node>& field : of_nodes) declare("node", field.graphml_type, {field.name});
  for (const WrittenField<Arc>& field : of_arcs) declare("edge", field.graphml_type, {field.name});
  text += " <graph edgedefault=\"directed\">\n";
  for (const Node& node : instance.nodes()) {
    put(text, "  <node id=\"{}\">", xml_text(node.id));
    if (node.position) data("x", node.position->x);
    if (node.position) data("y", node.position->y);
    extend(of_nodes, node);
    text += "</node>\n";
  }
  for (const Arc& arc : instance.arcs()) {
    put(text, R"(  <edge id="{}" source="{}" target="{}">)", xml_text(arc.id), xml_text(instance.nodes()[arc.tail].id),
        xml_text(instance.nodes()[arc.head].id));
    if (!arc.sizes) data("fixed_cost", arc.fixed_cost);
    data("unit_cost", arc.unit_cost);
    if (!arc.sizes && std::isfinite(arc.capacity)) data("capacity", arc.capacity);
    if (!arc.sizes && arc.max_units != 1) data("max_units", arc.max_units);
    extend(of_arcs, arc);
    if (const auto line = line_of(instance, arc); !line.empty()) data("geometry", to_wkt(line));
    if (const auto length = stated_length(instance, arc)) data("length", *length);
    text += "</edge>\n";
  }
  text += "  ";
  if (geography.is_lon_lat) data("crs", "epsg:4326");  // As OSMnx spells it.
  if (layout.no_crossings) data("no_crossings", true);
  if (!layout.groups.empty()) data("groups", xml_text(table_csv(groups_table(instance)), false));
  data("commodities", xml_text(table_csv(commodities_table(instance)), false));
  return text + "\n </graph>\n</graphml>\n";
}

/// The instance as a .dow file will give it back: nodes in the order of their numbers, and all ids row numbers.
Instance numbered(const Instance& instance) {
  const auto refuse = [](const std::string& what) {
    throw InputError(
        fmt::format("a .dow file cannot hold {}; --drop-names writes it without ids and coordinates", what));
  };
  std::vector<int> numbers;
  for (const Node& node : instance.nodes()) {
    const double number = parse_number(node.id).value_or(0);
    if (!(number >= 1 && number <= instance.node_count()) || std::to_string(static_cast<int>(number)) != node.id)
      refuse("the node id " + excerpt(node.id));
    if (node.position) refuse("coordinates");
    numbers.push_back(static_cast<int>(number) - 1);
  }
  const auto renumber = [&](auto rows, auto first, auto second) {
    for (std::size_t row = 0; row < rows.size(); ++row) {
      if (rows[row].id != std::to_string(row + 1)) refuse("the id " + excerpt(rows[row].id));
      rows[row].*first = numbers[rows[row].*first];
      rows[row].*second = numbers[rows[row].*second];
    }
    return rows;
  };
  return {std::vector<Node>(numbers.size()), renumber(instance.arcs(), &Arc::tail, &Arc::head),
          renumber(instance.commodities(), &Commodity::origin, &Commodity::destination)};
}

}  // namespace

InstanceFormat format_to_write(const std::filesystem::path& path) {
  std::error_code ignored;
  if (!path.has_extension() || std::filesystem::is_directory(path, ignored)) return InstanceFormat::tables;
  if (is_workbook_name(path)) return InstanceFormat::workbook;
  const std::optional<InstanceFormat> format = format_named(path);
  if (!format || format == InstanceFormat::tables || format == InstanceFormat::tntp ||
      format == InstanceFormat::workbook || format == InstanceFormat::geojson) {
    throw InputError(path.string(), 0,
                     "an instance is written as .xlsx, .json, .graphml or .dow, or as CSV tables into a folder");
  }
  return *format;
}

void write_instance_with(const std::filesystem::path& path, const Instance& instance, const WriteOptions& options) {
  const InstanceFormat format = format_to_write(path);
  if (format == InstanceFormat::tables || format == InstanceFormat::workbook)
    return write_instance_tables(path, instance, options);
  if (format == InstanceFormat::json) return write_file(path, instance_json(instance));
  if (format == InstanceFormat::graphml) return write_file(path, instance_graphml(instance));
  const std::string nameless = to_dow(instance);
  write_file(path, options.drop_names ? nameless : to_dow(numbered(instance)));
}

void write_instance(const std::filesystem::path& path, const Instance& instance, bool drop_names) {
  write_instance_with(path, instance, {.drop_names = drop_names});
}

}  // namespace ndcl

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>

#include "formats/writing/design_tables.hpp"
#include "io/json_file.hpp"
#include "io/text_file.hpp"
#include "ndcl/errors.hpp"
#include "ndcl/io.hpp"
#include "ndcl/usage.hpp"

namespace ndcl {
namespace {

/// GDAL takes a field's type from how its values are spelled, so a real number never looks like an integer.
std::string geojson_real(std::string_view spelling) {
  return fmt::format("{}{}", spelling, spelling.find_first_of(".e") == std::string_view::npos ? ".0" : "");
}

std::string geojson_value(const WrittenCell& cell) {
  if (cell.kind == WrittenCell::Kind::text) return json_string(cell.spelling);
  if (cell.kind == WrittenCell::Kind::whole) return std::string(cell.spelling);
  return cell.kind == WrittenCell::Kind::real ? geojson_real(cell.spelling) : "null";
}

/// Each member has a comma in front.
std::string geojson_members(const WrittenTable& table, std::size_t row) {
  std::string text;
  for (std::size_t column = 0; column < table.columns(); ++column)
    text += fmt::format(", {}: {}", json_string(table.headings()[column]), geojson_value(table.cell(row, column)));
  return text;
}

std::string geojson_position(const Position& position) { return fmt::format("[{}, {}]", position.x, position.y); }

std::string geojson_feature(std::string_view kind, std::string_view members, std::string_view geometry) {
  return fmt::format(R"({{"type": "Feature", "properties": {{"kind": "{}"{}}}, "geometry": {}}})", kind, members,
                     geometry);
}

std::string geojson_line(const Instance& instance, int index) {
  if (const std::span<const Position> line = instance.geography().line_of(index); !line.empty())
    return fmt::format(R"({{"type": "LineString", "coordinates": {}}})", json_list(line, geojson_position));
  const Arc& arc = instance.arcs()[index];
  const std::optional<Position>& tail = instance.nodes()[arc.tail].position;
  const std::optional<Position>& head = instance.nodes()[arc.head].position;
  if (!tail || !head) return "null";
  return fmt::format(R"({{"type": "LineString", "coordinates": [{}, {}]}})", geojson_position(*tail),
                     geojson_position(*head));
}

std::string geojson_point(const Node& node) {
  return node.position ? fmt::format(R"({{"type": "Point", "coordinates": {}}})", geojson_position(*node.position))
                       : "null";
}

void add_arc_features(std::vector<std::string>& features, const Instance& instance, const Design& design) {
  const WrittenTable table = open_arcs_table(instance, design);
  const std::vector<ArcUsage> usage = usage_of(instance, design);
  WrittenTable shares("", {"utilisation"});
  for (std::size_t row = 0; row < usage.size(); ++row) {
    const ArcUsage& used = usage[row];
    shares.computed(used.capacity > 0 ? used.peak_load / used.capacity : 0);
    features.push_back(geojson_feature("arc", geojson_members(table, row) + geojson_members(shares, row),
                                       geojson_line(instance, design.open_arcs[row].arc)));
  }
}

void add_node_features(std::vector<std::string>& features, const Instance& instance, const Design& design) {
  const WrittenTable table = open_hubs_table(instance, design);
  const std::vector<HubUsage> hubs = open_hubs(instance, design);
  std::size_t row = 0;
  for (int index = 0; index < instance.node_count(); ++index) {
    const Node& node = instance.nodes()[index];
    const bool is_open = row < hubs.size() && hubs[row].node == index;
    std::string members = is_open ? geojson_members(table, row++) : R"(, "node": )" + json_string(node.id);
    if (instance.is_hub(index)) members += fmt::format(R"(, "hub": "{}")", is_open ? "open" : "closed");
    features.push_back(geojson_feature("node", members, geojson_point(node)));
  }
}

void warn_of_positions(const Instance& instance, const Design& design,
                       const std::function<void(const std::string&)>& warn) {
  const std::vector<Node>& nodes = instance.nodes();
  const auto is_unplaced = [](const Node& node) { return !node.position; };
  if (const auto first = std::ranges::find_if(nodes, is_unplaced); first != nodes.end()) {
    const auto arcs = std::ranges::count_if(design.open_arcs, [&](const OpenArc& open) {
      const Arc& arc = instance.arcs()[open.arc];
      return (is_unplaced(nodes[arc.tail]) || is_unplaced(nodes[arc.head])) &&
             instance.geography().line_of(open.arc).empty();
    });
    warn(fmt::format(
        "{} of {} nodes and {} of {} open arcs have no geometry in the GeoJSON, for lack of coordinates; "
        "the first such node is {}",
        std::ranges::count_if(nodes, is_unplaced), nodes.size(), arcs, design.open_arcs.size(), excerpt(first->id)));
  }
  const auto off_globe = std::ranges::find_if(nodes, [](const Node& node) {
    return node.position && (std::abs(node.position->x) > 180 || std::abs(node.position->y) > 90);
  });
  if (off_globe == nodes.end()) return;
  warn(
      fmt::format("GeoJSON takes x as longitude and y as latitude, but the node {} is at {}, {}; the coordinates are "
                  "written as they are, so give the layer their reference system",
                  excerpt(off_globe->id), off_globe->position->x, off_globe->position->y));
}

}  // namespace

void require_coordinates(const Instance& instance) {
  if (std::ranges::none_of(instance.nodes(), [](const Node& node) { return node.position.has_value(); }))
    throw InputError("GeoJSON needs coordinates, and no node has any; give the nodes x and y, or lon and lat");
}

std::string to_geojson(const Instance& instance, const Design& design,
                       const std::function<void(const std::string&)>& on_warning) {
  require_coordinates(instance);
  std::vector<std::string> features;
  add_arc_features(features, instance, design);
  add_node_features(features, instance, design);
  if (on_warning) warn_of_positions(instance, design, on_warning);
  return fmt::format("{{\"type\": \"FeatureCollection\", \"features\": [\n{}\n]}}\n", fmt::join(features, ",\n"));
}

}  // namespace ndcl

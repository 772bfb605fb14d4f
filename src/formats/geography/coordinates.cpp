#include "formats/geography/coordinates.hpp"

#include <algorithm>
#include <utility>

#include "gis/distance.hpp"
#include "gis/shape.hpp"

namespace ndcl {

bool are_on_earth(const std::vector<Node>& nodes) {
  return std::ranges::all_of(nodes, [](const Node& node) { return is_on_earth(node.position.value_or(Position{})); });
}

Coordinates::Coordinates(const ReadOptions& options) : options_(options) {
  if (!options.crs) return;
  system_ = ReferenceSystem::named(*options.crs);
  if (system_) return;
  throw InputError(
      fmt::format("--crs {} is not known; give an EPSG code such as EPSG:4326, or degrees, metres or plane",
                  excerpt(*options.crs)));
}

void Coordinates::state(std::string_view crs, const Place& place) {
  if (options_.crs || crs.empty() || crs == system_name_) return;
  const std::optional<ReferenceSystem> stated = ReferenceSystem::named(crs);
  if (!stated) return;
  if (system_ && !system_->goes_with(*stated)) {
    place.fail(fmt::format("these coordinates are in {}, but those of {} are in {}; transform them to one system",
                           excerpt(crs), stated_at_->name(), excerpt(system_name_)));
  }
  if (system_ && stated->kind == ReferenceSystem::Kind::plane) return;
  system_ = stated;
  system_name_ = crs;
  stated_at_ = place;
}

std::optional<std::vector<Position>> Coordinates::read_shape(const Record& record, Table table, FieldUse& use) {
  use.is_meant = use.is_meant || record.is_chosen[Field::geometry];
  Shape shape;
  try {
    shape = Shape::parse(record.cells[Field::geometry]);
    if (shape.points.empty()) return std::nullopt;
    if ((shape.points.size() == 1) != (table == Table::nodes))
      throw InputError(table == Table::nodes ? "is a line, but a node is a point" : "is a point, but an arc is a line");
  } catch (const InputError& error) {
    if (use.fault.empty())
      use.fault = record.place().message(Cells{table, record}.describe(Field::geometry, error.what()));
    return std::nullopt;
  }
  use.is_meant = true;
  if (!use.first) use.first = record.place();
  state(shape.crs, record.place());
  return std::move(shape.points);
}

std::optional<Position> Coordinates::read_position(const Record& node) {
  const auto has = [&](Field field) { return !node.cells[field].empty(); };
  state(node.cells[Field::crs], node.place());
  // The system that a GIS states is that of its geometry, whatever the attributes hold.
  if (has(Field::geometry) && (!has(Field::x) || !node.source->crs.empty())) {
    if (const auto points = read_shape(node, Table::nodes, of_nodes_)) return points->front();
  }
  if (has(Field::x) != has(Field::y)) node.place().fail("this node has only one of its two coordinates");
  const Cells cells{Table::nodes, node};
  return has(Field::x) ? std::optional(Position{cells.number(Field::x), cells.number(Field::y)}) : std::nullopt;
}

bool Coordinates::read_line(const Record& record, std::size_t arc, bool needs_line) {
  if (record.cells[Field::geometry].empty()) return false;
  std::optional<std::vector<Position>> points = read_shape(record, Table::arcs, of_arcs_);
  if (needs_line && !of_arcs_.fault.empty()) throw InputError(of_arcs_.fault);
  if (!points) return false;
  lines_.resize(arc + 1);
  lines_.back() = std::move(*points);
  return true;
}

void Coordinates::reverse_line(std::size_t arc) {
  if (arc < lines_.size()) std::ranges::reverse(lines_[arc]);
}

void Coordinates::settle() {
  (void)of_nodes_.stands(Table::nodes, Field::geometry, Misfit::refused_if_others_fit, options_);
  (void)of_arcs_.stands(Table::arcs, Field::geometry, Misfit::refused_if_others_fit, options_);
  const auto is_off_earth = [](const std::vector<Position>& line) { return !std::ranges::all_of(line, is_on_earth); };
  if (!is_geographic() || std::ranges::none_of(lines_, is_off_earth)) return;
  of_arcs_.first->warn(options_,
                       "the lines are ignored, since they are not in longitude and latitude as the other coordinates "
                       "are; transform them, or name their system with --crs");
  lines_.clear();
}

std::optional<Unit> Coordinates::unit() const {
  if (!system_ || system_->kind == ReferenceSystem::Kind::plane) return std::nullopt;
  return Unit(is_geographic() ? "km" : "m");
}

void Coordinates::require_position(const Node& node, const Place& place, const std::string& need) const {
  if (!node.position) place.fail(fmt::format("the node {} has no coordinates, which {} needs", excerpt(node.id), need));
  if (!is_geographic() || is_on_earth(*node.position)) return;
  place.fail(
      fmt::format("the node {} lies at {}, {}, which is no longitude and latitude; head other coordinates x and y",
                  excerpt(node.id), node.position->x, node.position->y));
}

void Coordinates::warn_of_unit(const std::vector<Node>& nodes, const Place& place) const {
  if (system_ && system_->kind == ReferenceSystem::Kind::mercator) {
    place.warn(options_,
               "distances in Web Mercator are too long, by half at a latitude of 48; transform the coordinates to "
               "EPSG:4326, or give --crs metres to take them as they are");
  } else if (!system_ && are_on_earth(nodes)) {
    place.warn(options_, of_nodes_.first || of_arcs_.first
                             ? "the distance is in the unit of the coordinates; if they are degrees, --crs EPSG:4326 "
                               "gives kilometres, and if not, --crs plane says so"
                             : "the distance is a straight line in the unit of x and y; if they are degrees, --column "
                               "lon=x --column lat=y gives kilometres, and if not, --crs plane says so");
  }
}

double Coordinates::distance(const std::vector<Node>& nodes, int from, int to, std::span<const Position> line,
                             const Place& place, const std::function<std::string()>& need) {
  for (const Node* end : {&nodes[from], &nodes[to]}) {
    const bool is_placed = end->position && (!is_geographic() || is_on_earth(*end->position));
    if (line.empty() && !is_placed) require_position(*end, place, need());
  }
  if (!std::exchange(has_measured_, true)) warn_of_unit(nodes, place);
  return line.empty() ? distance_between(*nodes[from].position, *nodes[to].position, is_geographic())
                      : length_of(line, is_geographic());
}

Geography Coordinates::geography(const std::vector<Node>& nodes) {
  const bool has_position = std::ranges::any_of(nodes, [](const Node& node) { return node.position.has_value(); });
  return {is_geographic() && has_position && are_on_earth(nodes), std::move(lines_)};
}

}  // namespace ndcl

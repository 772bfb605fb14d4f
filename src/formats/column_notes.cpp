#include "formats/column_notes.hpp"

#include <algorithm>
#include <array>
#include <utility>

#include "formats/distance.hpp"

namespace ndcl {

ColumnNotes::ColumnNotes(const ReadOptions& options)
    : options_(options), choices_(parse_column_choices(options.columns)) {
  for (const ColumnChoice& choice : choices_) {
    const bool is_overridden = (choice.field == Field::capacity && options.capacity) ||
                               (choice.field == Field::direction && options.direction);
    if (choice.table == Table::arcs && is_overridden)
      throw InputError(
          fmt::format("give {} or --{}, but not both", choice.option(), name_of(Table::arcs, choice.field)));
  }
}

void ColumnNotes::add(const RecordMaker& table, std::size_t header) {
  const ColumnMap& columns = table.columns();
  table.add_units_to(units_, header);
  is_geographic_ = is_geographic_ || columns.is_geographic();
  for (const std::optional<FieldSource>& source : columns.sources.values) {
    if (!source || source->choice == nullptr) continue;
    followed_.insert(source->choice->name);
    if (source->by_distance) by_distance_[source->choice->field] = source->choice;
  }
}

void ColumnNotes::check() const {
  for (const ColumnChoice& choice : choices_) {
    if (followed_.contains(choice.name)) continue;
    if (choice.is_optional)
      throw InputError(fmt::format("{}: no table has a column {}", choice.option(), excerpt(choice.source)));
    throw InputError(fmt::format("{} has no effect, since no {} are read from a table, a workbook or GraphML",
                                 choice.option(), name_of(choice.table)));
  }
  units_.warn(options_);
}

const ColumnChoice* ColumnNotes::first_by_distance(Table table) const {
  const auto found = std::ranges::find_if(
      by_distance_.values, [&](const ColumnChoice* choice) { return choice != nullptr && choice->table == table; });
  return found == by_distance_.values.end() ? nullptr : *found;
}

double ColumnNotes::distance(const std::vector<Node>& nodes, int from, int to, const Place& place,
                             const ColumnChoice& choice) {
  for (const Node* end : {&nodes[from], &nodes[to]}) {
    if (!end->position)
      place.fail(fmt::format("the node {} has no coordinates, which {} needs", excerpt(end->id), choice.option()));
    if (is_geographic_ && !is_on_earth(*end->position)) {
      place.fail(
          fmt::format("the node {} lies at {}, {}, which is no longitude and latitude; head other coordinates x and y",
                      excerpt(end->id), end->position->x, end->position->y));
    }
  }
  if (!std::exchange(has_measured_, true) && !is_geographic_ &&
      std::ranges::all_of(nodes, [](const Node& node) { return is_on_earth(node.position.value_or(Position{})); })) {
    place.warn(options_,
               "the distance is a straight line in the unit of x and y; if they are degrees, --column lon=x --column "
               "lat=y gives kilometres");
  }
  return distance_between(*nodes[from].position, *nodes[to].position, is_geographic_);
}

void ColumnNotes::scale(Field field, double& value, double distance) const {
  if (by_distance_[field] != nullptr) value = decimal_product(std::array{value, distance}).value_or(value);
}

void ColumnNotes::apply_distances(const std::vector<Node>& nodes, std::vector<Arc>& arcs,
                                  const std::vector<Place>& places, LinkFields& links) {
  const ColumnChoice* choice = first_by_distance(Table::arcs);
  for (std::size_t row = 0; choice != nullptr && row < arcs.size(); ++row) {
    Arc& arc = arcs[row];
    const double length = distance(nodes, arc.tail, arc.head, places[row], *choice);
    scale(Field::fixed_cost, arc.fixed_cost, length);
    scale(Field::unit_cost, arc.unit_cost, length);
    scale(Field::activation_cost, arc.activation_cost, length);
    scale(Field::time, arc.time, length);
    if (double* stated = links.length_of(row)) scale(Field::length, *stated, length);
  }
}

void ColumnNotes::apply_distances(const std::vector<Node>& nodes, std::vector<Commodity>& commodities,
                                  const std::vector<Place>& places) {
  const ColumnChoice* choice = first_by_distance(Table::commodities);
  for (std::size_t row = 0; choice != nullptr && row < commodities.size(); ++row) {
    Commodity& commodity = commodities[row];
    const double length = distance(nodes, commodity.origin, commodity.destination, places[row], *choice);
    if (commodity.max_time) scale(Field::max_time, *commodity.max_time, length);
    if (commodity.unserved_cost) scale(Field::unserved_cost, *commodity.unserved_cost, length);
  }
}

}  // namespace ndcl

#include "formats/builder.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "formats/doubts.hpp"
#include "formats/geography/line_ends.hpp"
#include "io/text_file.hpp"
#include "model/name_index.hpp"
#include "ndcl/split.hpp"
#include "rules/protection/formats/protection_option.hpp"
#include "rules/trees/formats/tree_option.hpp"
#include "rules/vehicles/formats/returning_option.hpp"

namespace ndcl {

namespace {

/// Does nothing unless the field is a declared one.
template <class Row>
void assign_computed(Row& row, Field field, double value) {
  for_each_field_of<Row>([&]<class Declared>(const Declared& declared) {
    if constexpr (!Declared::is_whole) {
      if (declared.field == field) declared.assign(row, value);
    }
  });
}

}  // namespace

void InstanceBuilder::add(Table table, const Record& record) {
  if (table == Table::sizes) return links_.size_table().add(record);
  if (table == Table::groups) return layout_.add_member(record);
  if (table == Table::arcs && options_.connect) {
    if (!std::exchange(has_passed_arcs_, true))
      record.place().warn(options_, "the arcs are not read, since --connect makes them");
    return;
  }
  add_row(table, record);
  if (!record.is_undirected) return;
  // An undirected edge has no way of its own for --direction one-way to keep.
  const std::optional<Direction> all = options_.direction;
  if (all ? all == Direction::one_way : !direction_named(record.cells[Field::direction])) add_way_back(record);
}

void InstanceBuilder::add_way_back(Record record) {
  if (!std::exchange(has_way_back_, true)) {
    record.place().warn(options_,
                        "each undirected edge is read as two arcs, built and paid for apart; with --direction shared, "
                        "it is one arc that is used both ways");
  }
  const std::string id = record.cells[Field::id].empty() ? "" : std::string(record.cells[Field::id]) + " (back)";
  record.cells[Field::id] = id;
  std::swap(record.cells[Field::from], record.cells[Field::to]);
  add_row(Table::arcs, record);
  links_.mark_way_back();
  coordinates_.reverse_line(arcs_.size() - 1);
}

void InstanceBuilder::insist(Field field) {
  links_.insist(field);
  services_.insist(field);
}

void InstanceBuilder::add_row(Table table, const Record& record) {
  const bool may_have_sizes = !record.cells[Field::sizes].empty() || !links_.size_table().empty();
  const auto fail = [&](const std::string& cause) { record.source->fail(record.offset, cause); };
  const bool lacks_end = record.cells[Field::from].empty() || record.cells[Field::to].empty();
  const bool has_line = table == Table::arcs && coordinates_.read_line(record, arcs_.size(), lacks_end);
  for (const FieldName& known : fields_of(table)) {
    const std::size_t size = record.cells[known.field].size();
    if (known.required && size == 0 &&
        !(known.field == Field::fixed_cost ? may_have_sizes : known.field <= Field::to && has_line))
      fail(fmt::format("this row of the {} has no '{}'", name_of(table), known.name));
    if (size > limits::text_bytes && !is_extension(known.field))
      fail(fmt::format("its '{}' is longer than {} bytes", known.name, limits::text_bytes));
  }
  const std::int64_t most = table == Table::nodes  ? limits::nodes
                            : table == Table::arcs ? limits::arcs
                                                   : limits::commodities;
  if (std::ssize(places(table)) == most) fail(fmt::format("the limit is {} {}", most, name_of(table)));
  places(table).push_back({record.source, record.offset});
  if (table == Table::nodes) return add_node(record);

  notes_.defer(record, places(table).size() - 1);
  const auto end = [&](Field field) {
    return record.cells[field].empty() ? unnamed_end : directory_.spelling(record, field);
  };
  const int from = end(Field::from);
  const int to = end(Field::to);
  if (table == Table::arcs) return add_arc(record, from, to);
  const Cells cells{table, record};
  commodities_.push_back({from, to, cells.number(Field::demand, 1), cells.whole_number(Field::count),
                          std::string(record.cells[Field::id])});
  commodities_.back().routing_tree = record.cells[Field::routing_tree];
  services_.read(record, commodities_.back());
  services_.read_protection(record, commodities_.back());
}

void InstanceBuilder::add_arc(const Record& record, int from, int to) {
  const Cells cells{Table::arcs, record};
  has_capacity_.push_back(!record.cells[Field::capacity].empty());
  arcs_.push_back({from, to, cells.number(Field::fixed_cost), cells.number(Field::unit_cost),
                   options_.capacity ? 0 : cells.number(Field::capacity), cells.whole_number(Field::max_units),
                   std::string(record.cells[Field::id])});
  links_.read(record, arcs_.back());
  services_.read(record, arcs_.back());
  if (from == unnamed_end && to == unnamed_end && !first_drawn_ && !options_.direction &&
      !direction_named(record.cells[Field::direction]) && record.cells[Field::directed].empty())
    first_drawn_ = record.place();
}

void InstanceBuilder::add_node(const Record& record) {
  const auto node = static_cast<int>(nodes_.size());
  directory_.list(record, node);
  nodes_.push_back({std::string(record.cells[Field::id]), coordinates_.read_position(record)});
  services_.read(record, nodes_.back());
  layout_.state_no_crossings(record.cells[Field::no_crossings], record.place());
  const auto is_blank = [&](Field field) { return record.cells[field].empty(); };
  if (record.shows_blanks &&
      std::ranges::all_of(std::array{Field::hub_cost, Field::hub_capacity, Field::handling_cost}, is_blank))
    blank_hubs_.push_back(node);
}

void InstanceBuilder::set_misfit(Misfit misfit) {
  link_misfit_ = misfit;
  services_.set_misfit(misfit);
}

bool InstanceBuilder::drop_unfit_arc_ids(bool may_lack_ids) {
  const auto unnamed = std::ranges::count(arcs_, "", &Arc::id);
  if (unnamed == std::ssize(arcs_)) return false;
  for (std::size_t arc = 0; may_lack_ids && arc < arcs_.size(); ++arc) {
    if (arcs_[arc].id.empty()) arcs_[arc].id = std::to_string(arc + 1);
  }
  if ((unnamed == 0 || may_lack_ids) && first_repeated_id(arcs_) == arcs_.size()) return false;
  for (Arc& arc : arcs_) arc.id.clear();
  return true;
}

void InstanceBuilder::resolve_names() {
  directory_.resolve(arcs_, nodes_, places(Table::nodes));
  const bool has_lines = !coordinates_.lines().empty();
  coordinates_.settle();
  if (has_lines) match_line_ends({nodes_, places(Table::nodes), arcs_, places(Table::arcs)}, coordinates_, options_);
  directory_.resolve(commodities_, places(Table::commodities), nodes_);
}

void InstanceBuilder::compute_distances() {
  const std::vector<std::vector<Position>>& lines = coordinates_.lines();
  notes_.compute_deferred(
      Table::arcs, places(Table::arcs),
      [&](std::size_t row, const auto& need) {
        const auto line = row < lines.size() ? std::span(lines[row]) : std::span<const Position>();
        return coordinates_.distance(nodes_, arcs_[row].tail, arcs_[row].head, line, places(Table::arcs)[row], need);
      },
      [&](std::size_t row, Field field, double value) {
        Arc& arc = arcs_[row];
        if (field == Field::fixed_cost) arc.fixed_cost = value;
        if (field == Field::unit_cost) arc.unit_cost = value;
        assign_computed(arc, field, value);
        if (field == Field::length) links_.set_length(row, value);
      });
  notes_.compute_deferred(
      Table::commodities, places(Table::commodities),
      [&](std::size_t row, const auto& need) {
        const Commodity& item = commodities_[row];
        return coordinates_.distance(nodes_, item.origin, item.destination, {}, places(Table::commodities)[row], need);
      },
      [&](std::size_t row, Field field, double value) { assign_computed(commodities_[row], field, value); });
}

void InstanceBuilder::doubt(const Instance& instance) {
  if (const auto warning = instance.rounding_warning()) {
    const Source& source = *places(instance.commodity_count() > 0 ? Table::commodities : Table::arcs).front().source;
    options_.on_warning(fmt::format("{}: {}", source.name, *warning));
  }
  if (first_drawn_) {
    first_drawn_->warn(options_,
                       "each line is a one-way arc, in the direction in which it is drawn; with --direction shared, it "
                       "is used both ways, and --direction one-way says that this is meant");
  }
  // A format that declares its directions means them.
  if (options_.direction || link_misfit_ != Misfit::refused)
    doubt_twin_arcs(instance, places(Table::arcs), !options_.direction, options_);
  doubt_blank_hubs(instance, blank_hubs_, places(Table::nodes), options_);
  if (const std::optional<Place> place = notes_.units().doubtful_deadlines())
    doubt_deadlines(instance, *place, options_);
}

Instance InstanceBuilder::finish() {
  notes_.check();
  resolve_names();
  compute_distances();
  for (std::size_t arc = 0; arc < arcs_.size(); ++arc) {
    if (options_.capacity || !has_capacity_[arc]) arcs_[arc].capacity = options_.capacity.value_or(default_capacity_);
  }
  links_.finish(arcs_, places(Table::arcs), link_misfit_, notes_.units().length_factor(coordinates_.unit()));
  services_.finish(nodes_, arcs_, commodities_);
  name_trees(commodities_, nodes_, options_);
  protect(commodities_, options_);
  if (options_.returning) name_fleets(arcs_);
  Layout layout =
      layout_.finish(nodes_, arcs_, nodes_.empty() ? "the network" : places(Table::nodes).front().source->name);
  try {
    Geography geography = coordinates_.geography(nodes_);
    geography.lengths = links_.take_lengths();
    Instance instance(std::move(nodes_), std::move(arcs_), std::move(commodities_), std::move(geography), {},
                      std::move(layout));
    if (options_.split) instance = split(instance, *options_.split);
    if (options_.on_warning) doubt(instance);
    return instance;
  } catch (const InvalidRow& error) {
    const Place& place = places(error.table())[error.row()];
    place.source->fail(place.offset, error.what());
  }
}

}  // namespace ndcl

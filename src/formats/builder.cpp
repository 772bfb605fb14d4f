#include "formats/builder.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "io/text_file.hpp"
#include "model/name_index.hpp"

namespace ndcl {

void InstanceBuilder::add(Table table, const Record& record) {
  if (table == Table::sizes) return links_.size_table().add(record);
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
}

void InstanceBuilder::add_row(Table table, const Record& record) {
  const bool may_have_sizes = !record.cells[Field::sizes].empty() || !links_.size_table().empty();
  const auto fail = [&](const std::string& cause) { record.source->fail(record.offset, cause); };
  for (const FieldName& known : fields_of(table)) {
    const std::size_t size = record.cells[known.field].size();
    if (known.required && size == 0 && !(known.field == Field::fixed_cost && may_have_sizes))
      fail(fmt::format("this row of the {} has no '{}'", name_of(table), known.name));
    if (size > limits::text_bytes && !is_extension(known.field))
      fail(fmt::format("its '{}' is longer than {} bytes", known.name, limits::text_bytes));
  }
  const std::int64_t most = table == Table::nodes  ? limits::nodes
                            : table == Table::arcs ? limits::arcs
                                                   : limits::copies;
  if (std::ssize(places(table)) == most) fail(fmt::format("the limit is {} {}", most, name_of(table)));
  places(table).push_back({record.source, record.offset});
  if (table == Table::nodes) return add_node(record);

  const Cells cells{table, record};
  const int from = directory_.spelling(record, Field::from);
  const int to = directory_.spelling(record, Field::to);
  std::string id(record.cells[Field::id]);
  if (table == Table::commodities) {
    commodities_.push_back({from, to, cells.number(Field::demand, 1), cells.whole_number(Field::count), std::move(id)});
    services_.read(record, commodities_.back());
    return;
  }
  has_capacity_.push_back(!record.cells[Field::capacity].empty());
  arcs_.push_back({from, to, cells.number(Field::fixed_cost), cells.number(Field::unit_cost),
                   options_.capacity ? 0 : cells.number(Field::capacity), cells.whole_number(Field::max_units),
                   std::move(id)});
  links_.read(record, arcs_.back());
  services_.read(record, arcs_.back());
}

void InstanceBuilder::add_node(const Record& record) {
  const Cells cells{Table::nodes, record};
  directory_.list(record, static_cast<int>(nodes_.size()));
  nodes_.push_back({std::string(record.cells[Field::id])});
  if (record.cells[Field::x].empty() != record.cells[Field::y].empty()) {
    record.source->fail(record.offset, "this node has only one of its two coordinates");
  }
  if (!record.cells[Field::x].empty()) nodes_.back().position = {cells.number(Field::x), cells.number(Field::y)};
  services_.read(record, nodes_.back());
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

Instance InstanceBuilder::finish() {
  notes_.check();
  directory_.resolve(arcs_, nodes_, places(Table::nodes));
  directory_.resolve(commodities_, places(Table::commodities), nodes_);
  notes_.apply_distances(nodes_, arcs_, places(Table::arcs), links_);
  notes_.apply_distances(nodes_, commodities_, places(Table::commodities));
  for (std::size_t arc = 0; arc < arcs_.size(); ++arc) {
    if (options_.capacity || !has_capacity_[arc]) arcs_[arc].capacity = options_.capacity.value_or(default_capacity_);
  }
  links_.finish(arcs_, places(Table::arcs), link_misfit_);
  services_.finish(nodes_, arcs_, commodities_);
  try {
    Instance instance(std::move(nodes_), std::move(arcs_), std::move(commodities_));
    if (const auto warning = instance.rounding_warning(); warning && options_.on_warning) {
      const Source& source = *places(instance.commodity_count() > 0 ? Table::commodities : Table::arcs).front().source;
      options_.on_warning(fmt::format("{}: {}", source.name, *warning));
    }
    return instance;
  } catch (const InvalidRow& error) {
    const Place& place = places(error.table())[error.row()];
    place.source->fail(place.offset, error.what());
  }
}

}  // namespace ndcl

#include "ndcl/instance.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "model/fields.hpp"
#include "model/links/catalogue.hpp"
#include "model/links/link.hpp"
#include "model/name_index.hpp"
#include "model/numbers/cost_step.hpp"
#include "model/numbers/decimal.hpp"
#include "model/numbers/tolerances.hpp"
#include "model/optimality.hpp"
#include "model/splitting.hpp"
#include "ndcl/errors.hpp"
#include "rules/layout/model/layout.hpp"
#include "rules/protection/model/protection.hpp"
#include "rules/trees/model/trees.hpp"
#include "rules/vehicles/model/fleets.hpp"
#include "rules/vehicles/model/second_measure.hpp"

namespace ndcl {
namespace {

constexpr int most_places = 18;
constexpr int most_time_digits = 29;  // So that a Transit holds the time of any simple route.
constexpr Load most_capacity = 4 * limits::total_load;

/// One row under validation.
struct Row {
  Table table;
  std::size_t index;
  const std::string& id;

  [[noreturn]] void fail(const std::string& cause) const {
    const char* kind = table == Table::nodes    ? "node"
                       : table == Table::arcs   ? "arc"
                       : table == Table::groups ? "group"
                                                : "commodity";
    throw InvalidRow(table, index, fmt::format("{} {}: {}", kind, id, cause));
  }

  void require_amount(const char* field, double value, double most) const {
    if (std::isnan(value)) fail(fmt::format("the {} is not a number", field));
    if (value < 0) fail(fmt::format("the {} {} is negative", field, value));
    if (value > most) fail(fmt::format("the {} {} is above the limit of {:g}", field, value, most));
  }

  template <class Item>
  void require_declared_fields(const Item& item) const {
    for_each_field_of<Item>([&](const auto& field) {
      const auto value = static_cast<double>(field.of(item).value_or(0));
      if (value >= 0 && value <= field.most()) return;
      std::string name(field.name);
      if (!name.starts_with("max_")) std::ranges::replace(name, '_', ' ');
      require_amount(name.c_str(), value, field.most());
    });
  }
  void require_position(Position position) const {
    if (!(std::abs(position.x) <= limits::magnitude && std::abs(position.y) <= limits::magnitude))
      fail(fmt::format("a coordinate is not within {:g} of 0", limits::magnitude));
  }

  void require_node(const char* field, int node, std::size_t nodes) const {
    if (node < 0 || static_cast<std::size_t>(node) >= nodes) {
      fail(fmt::format("the {} has the index {}, but there are {} nodes", field, node, nodes));
    }
  }
};

template <class Item>
void settle_ids(std::vector<Item>& items, Table table) {
  const bool named = std::any_of(items.begin(), items.end(), [](const Item& item) { return !item.id.empty(); });
  for (std::size_t index = 0; index < items.size(); ++index) {
    std::string& id = items[index].id;
    if (id.empty()) id = std::to_string(index + 1);
  }
  if (const std::size_t index = named ? first_repeated_id(items) : items.size(); index < items.size())
    Row{table, index, items[index].id}.fail("the id is used twice");
}

void validate_lines(const Geography& geography, const std::vector<Arc>& arcs) {
  if (geography.lines.size() > arcs.size()) throw InputError("there are more lines than arcs");
  if (geography.lengths.size() > arcs.size()) throw InputError("there are more lengths than arcs");
  for (std::size_t index = 0; index < geography.lengths.size(); ++index) {
    const double length = geography.lengths[index].value_or(0);
    if (!std::isfinite(length) || length < 0)
      Row{Table::arcs, index, arcs[index].id}.fail("its length is not a number of 0 or more");
  }
  for (std::size_t index = 0; index < geography.lines.size(); ++index) {
    const Row row{Table::arcs, index, arcs[index].id};
    if (geography.lines[index].size() == 1) row.fail("its line has only one point");
    for (const Position& point : geography.lines[index]) row.require_position(point);
  }
}

void validate_nodes(const std::vector<Node>& nodes) {
  for (std::size_t index = 0; index < nodes.size(); ++index) {
    const Node& node = nodes[index];
    const Row row{Table::nodes, index, node.id};
    if (node.position) row.require_position(*node.position);
    row.require_declared_fields(node);
  }
}

void settle_sizes(std::vector<Size>& sizes, const Row& row) {
  if (std::ssize(sizes) > limits::sizes)
    row.fail(fmt::format("it has {} sizes, above the limit of {}", sizes.size(), limits::sizes));
  for (std::size_t index = 0; index < sizes.size(); ++index) {
    Size& size = sizes[index];
    if (size.id.empty()) size.id = std::to_string(index + 1);
    const std::string name = fmt::format("{}, size {}", row.id, size.id);
    const Row own{row.table, row.index, name};
    own.require_amount("fixed cost", size.fixed_cost, limits::magnitude);
    own.require_amount("capacity", size.capacity, unlimited_capacity);
    own.require_amount("second capacity", size.second_capacity, unlimited_capacity);
    if (size.capacity == 0) own.fail("a size needs a capacity above 0");
    if (size.max_units < 0) own.fail("max_units is negative");
  }
  if (const std::size_t index = first_repeated_id(sizes); index < sizes.size())
    row.fail(fmt::format("it has two sizes with the id {}", sizes[index].id));
}

void settle_arcs(std::vector<Arc>& arcs, std::size_t nodes) {
  for (std::size_t index = 0; index < arcs.size(); ++index) {
    Arc& arc = arcs[index];
    const Row row{Table::arcs, index, arc.id};
    row.require_node("tail", arc.tail, nodes);
    row.require_node("head", arc.head, nodes);
    row.require_amount("fixed cost", arc.fixed_cost, limits::magnitude);
    row.require_amount("unit cost", arc.unit_cost, limits::magnitude);
    row.require_amount("capacity", arc.capacity, unlimited_capacity);
    row.require_amount("second capacity", arc.second_capacity, unlimited_capacity);
    if (arc.max_units < 0) row.fail("max_units is negative");
    if (arc.direction > Direction::duplex) row.fail("the direction is not one-way, shared or duplex");
    row.require_declared_fields(arc);
    if (arc.sizes) settle_sizes(*arc.sizes, row);
  }
}

void validate_commodities(const std::vector<Commodity>& commodities, std::size_t nodes) {
  std::int64_t copies = 0;
  for (std::size_t index = 0; index < commodities.size(); ++index) {
    const Commodity& commodity = commodities[index];
    const Row row{Table::commodities, index, commodity.id};
    row.require_node("origin", commodity.origin, nodes);
    row.require_node("destination", commodity.destination, nodes);
    row.require_amount("demand", commodity.demand, limits::magnitude);
    if (commodity.count < 0) row.fail("the count is negative");
    row.require_declared_fields(commodity);
    if (commodity.count > limits::copies - copies) {
      row.fail(fmt::format("the counts add up to more than the limit of {}", limits::copies));
    }
    copies += commodity.count;
  }
}

void validate_splitting(const Splitting& splitting, std::size_t commodities) {
  validate_split_unit(splitting.unit);
  const auto is_count = [](std::int64_t count) { return count >= 0 && count <= limits::copies; };
  if (splitting.loads.size() != commodities || !std::ranges::all_of(splitting.loads, is_count))
    throw InputError("a splitting needs a count for each commodity");
}

/// A capacity finer than every demand can be rounded down, unless several units add their fractions up.
std::vector<Decimal> poolable_fractions(const std::vector<Arc>& arcs) {
  std::vector<Decimal> fractions;
  for (const Arc& arc : arcs) {
    if (!is_poolable(arc)) continue;
    for (int size = -1; size < arc.size_count(); ++size) {
      const double capacity = size < 0 ? arc.existing_capacity : arc.size(size).capacity;
      if (capacity != std::floor(capacity)) fractions.emplace_back(capacity);
    }
  }
  return fractions;
}

int finest_of(const std::vector<Decimal>& numbers) {
  int places = 0;
  for (const Decimal& number : numbers) places = std::max(places, number.places());
  return places;
}

Load scaled_up(const Decimal& demand, int places) {
  return demand.scaled(places, most_capacity) + (demand.places() > places ? 1 : 0);
}

/// The commodity with which the scaled demands pass the limit on their total, if any does.
std::optional<std::size_t> first_beyond_total(const std::vector<Commodity>& commodities,
                                              const std::vector<Decimal>& demands, int places) {
  Wide total = 0;
  for (std::size_t index = 0; index < commodities.size(); ++index) {
    total += Wide{scaled_up(demands[index], places)} * commodities[index].routes();
    if (total > limits::total_load) return index;
  }
  return std::nullopt;
}

/// Builds enough of every size for all demand. It needs no scaled capacity, which rounding may have made too small.
long double ample_cost(const Arc& arc, long double demand) {
  long double cost = arc.activation_cost + arc.unit_cost * demand;
  for (int index = 0; index < arc.size_count(); ++index) {
    const Size size = arc.size(index);
    if (size.capacity > 0) cost += size.fixed_cost * std::min<long double>(size.max_units, demand / size.capacity + 1);
  }
  return cost;
}

}  // namespace

Instance::Instance(std::vector<Node> nodes, std::vector<Arc> arcs, std::vector<Commodity> commodities,
                   Geography geography, std::optional<Splitting> splitting, Layout layout)
    : nodes_(std::move(nodes)),
      arcs_(std::move(arcs)),
      commodities_(std::move(commodities)),
      geography_(std::move(geography)),
      splitting_(std::move(splitting)),
      layout_(std::move(layout)) {
  if (std::ssize(nodes_) > limits::nodes || std::ssize(arcs_) > limits::arcs ||
      std::ssize(commodities_) > limits::commodities) {
    throw InputError(fmt::format("an instance may have at most {} nodes, {} arcs and {} commodities", limits::nodes,
                                 limits::arcs, limits::commodities));
  }
  settle_ids(nodes_, Table::nodes);
  settle_ids(arcs_, Table::arcs);
  settle_ids(commodities_, Table::commodities);
  settle_ids(layout_.groups, Table::groups);
  validate_nodes(nodes_);
  settle_arcs(arcs_, nodes_.size());
  validate_lines(geography_, arcs_);
  validate_commodities(commodities_, nodes_.size());
  validate_protection(commodities_);
  if (splitting_) validate_splitting(*splitting_, commodities_.size());
  settle_layout(layout_, nodes_, arcs_);
  scale_loads();
  scale_times();
  has_second_measure_ = states_second_measure(arcs_, commodities_);
  if (has_second_measure_) {
    const SecondScale scale(arcs_, commodities_);
    second_places_ = scale.places;
    total_second_demand_ = scale.total;
  }
  has_fleets_ = std::ranges::any_of(arcs_, has_fleet);
  if (has_fleets_) validate_fleets(*this);
  is_hub_ = hubs_among(nodes_, layout_);
  has_hubs_ = std::find(is_hub_.begin(), is_hub_.end(), true) != is_hub_.end();
  has_trees_ = StatedTrees(commodities_).count() > 0;
  has_layout_ =
      layout_ != Layout{} || std::ranges::any_of(nodes_, [](const Node& node) { return node.max_arcs.has_value(); });
  has_protection_ =
      std::ranges::any_of(commodities_, [](const Commodity& item) { return item.protection != Protection::none; });
  has_optional_demand_ = std::ranges::any_of(commodities_, &Commodity::is_optional);
  has_limits_ = std::ranges::any_of(commodities_, &Commodity::has_limit);
  const std::optional<double> step = find_cost_step(*this);
  cost_step_ = step.value_or(0);
  optimality_tolerance_ = step ? 0 : tolerance::optimality;
}

void Instance::scale_loads() {
  std::vector<Decimal> demands;
  demands.reserve(commodities_.size());
  for (const Commodity& commodity : commodities_) demands.emplace_back(commodity.demand);
  const std::vector<Decimal> capacities = poolable_fractions(arcs_);
  int places = std::min(most_places, std::max(finest_of(demands), finest_of(capacities)));
  while (const std::optional<std::size_t> index = first_beyond_total(commodities_, demands, places)) {
    if (places-- == 0)
      Row{Table::commodities, *index, commodities_[*index].id}.fail(
          "the demands add up to more than the limit of 1e18");
  }
  load_places_ = places;
  load_scale_ = std::pow(10.0, places);
  const auto is_rounded = [&](const Decimal& number) { return number.places() > places; };
  rounded_demands_ = std::ranges::count_if(demands, is_rounded);
  rounded_capacities_ = std::ranges::count_if(capacities, is_rounded);

  Load step = 0;
  for (std::size_t index = 0; index < commodities_.size(); ++index) {
    demands_.push_back(scaled_up(demands[index], places));
    if (!commodities_[index].needs_route()) continue;
    total_demand_ += demands_.back() * commodities_[index].routes();
    step = std::gcd(step, demands_.back());
  }
  load_step_ = std::max<Load>(step, 1);
  capacities_.reserve(arcs_.size());
  for (const Arc& arc : arcs_) capacities_.push_back(arc.sizes ? 0 : scaled(arc.capacity));
}

std::optional<std::string> Instance::rounding_warning() const {
  if (!has_rounded_loads()) {
    if (!has_second_measure_ || !SecondScale(arcs_, commodities_).is_rounded) return std::nullopt;
    return fmt::format(
        "the second measure has more than the {} decimals that 18 digits leave it. The search takes its demands "
        "rounded up and its "
        "capacities down, and so misses a design that fits only by the last digits; the bound and the check still hold "
        "as stated",
        second_places_);
  }
  std::vector<std::string> numbers;
  const auto list = [&](std::int64_t count, const char* one, const char* many) {
    if (count > 0) numbers.push_back(fmt::format("{} {}", count, count == 1 ? one : many));
  };
  list(rounded_demands_, "demand", "demands");
  list(rounded_capacities_, "capacity", "capacities");
  return fmt::format(
      "loads are rounded to {} decimal{}, since they would need over 18 digits; this concerns {}. The bound takes "
      "demands rounded down and capacities up, while designs are checked and priced on the stated numbers",
      load_places_, load_places_ == 1 ? "" : "s", fmt::join(numbers, " and "));
}

// A limit that is finer than every time can be rounded down.
void Instance::scale_times() {
  if (std::ranges::none_of(commodities_, [](const Commodity& commodity) { return commodity.max_time.has_value(); }))
    return;
  std::optional<Row> finest;
  double total = 0;
  const auto admit = [&](const Row& row, double time) {
    total += time;
    if (Decimal(time).places() <= time_places_) return;
    time_places_ = Decimal(time).places();
    finest.emplace(row);
  };
  for (std::size_t index = 0; index < nodes_.size(); ++index)
    admit({Table::nodes, index, nodes_[index].id}, nodes_[index].handling_time);
  for (std::size_t index = 0; index < arcs_.size(); ++index)
    admit({Table::arcs, index, arcs_[index].id}, arcs_[index].time);
  if (finest && std::log10(total) + time_places_ > most_time_digits) {
    finest->fail(fmt::format("its time has {} decimals, with which all times together need over {} digits; round it",
                             time_places_, most_time_digits));
  }
}

Load Instance::scaled(double capacity) const {
  return std::isinf(capacity) ? most_capacity : Decimal(capacity).scaled(load_places_, most_capacity);
}

Load Instance::usable_capacity(int arc) const {
  const Load capacity = std::min(capacities_[arc], total_demand_);
  return load_step_ == 1 || arcs_[arc].max_units > 1 ? capacity : capacity - capacity % load_step_;
}

std::int64_t Instance::usable_units(int arc) const {
  const Load capacity = usable_capacity(arc);
  if (capacity == 0) return 0;
  return std::min(arcs_[arc].max_units, std::max(units_for(total_demand_, capacity),
                                                 units_for_second(*this, arcs_[arc].second_capacity, capacity)));
}

bool Instance::has_only_optional_demand() const {
  const auto must_be_served = [](const Commodity& item) { return item.needs_route() && !item.is_optional(); };
  return has_optional_demand_ && std::ranges::none_of(commodities_, must_be_served);
}

double Instance::round_up(double bound) const {
  return std::isinf(bound) && bound > 0 ? bound : least_cost(*this, bound).at_most();
}

double Instance::cost_ceiling() const {
  long double ceiling = 0;
  for (int arc = 0; arc < arc_count(); ++arc) {
    if (has_rounded_loads()) {
      ceiling += ample_cost(arcs_[arc], static_cast<long double>(total_demand_) / load_scale_);
      continue;
    }
    if (!arcs_[arc].is_plain()) {
      const Catalogue catalogue(*this, arcs_[arc]);
      const Load load = std::min(total_demand_, catalogue.max_load * (catalogue.is_duplex() ? 2 : 1));
      ceiling += catalogue.activation_cost + arcs_[arc].unit_cost * static_cast<long double>(load) / load_scale_;
      for (const UnitSize& size : catalogue.sizes)
        ceiling += size.fixed_cost * static_cast<long double>(size.max_units);
      continue;
    }
    const std::int64_t units = usable_units(arc);
    const auto load = static_cast<long double>(std::min(total_demand_, units * usable_capacity(arc)));
    ceiling += arcs_[arc].fixed_cost * static_cast<long double>(units) + arcs_[arc].unit_cost * load / load_scale_;
  }
  if (has_vehicle_rules()) {
    const std::vector<std::vector<std::int64_t>> units = most_useful_units(*this);
    for (int arc = 0; arc < arc_count(); ++arc) {
      for (int size = 0; size < arcs_[arc].size_count(); ++size)
        ceiling += arcs_[arc].size(size).fixed_cost * static_cast<long double>(units[arc][size]);
    }
  }
  for (const Node& node : nodes_)
    ceiling += node.hub_cost + node.handling_cost * static_cast<long double>(total_demand_) / load_scale_;
  for (const Commodity& commodity : commodities_)
    ceiling += commodity.unserved_cost.value_or(0) * static_cast<long double>(commodity.count);
  return static_cast<double>(ceiling) * (1 + tolerance::cost_ceiling);
}

}  // namespace ndcl

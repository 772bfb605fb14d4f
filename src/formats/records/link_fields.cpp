#include "formats/records/link_fields.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

namespace ndcl {
namespace {

/// One warning for all the arcs that have the same cause.
struct ArcTally {
  void add(std::size_t arc) { first = count++ == 0 ? arc : first; }

  void warn(const ReadOptions& options, const std::vector<Arc>& arcs, const std::vector<Place>& places,
            std::string_view cause) const {
    if (count == 0) return;
    const std::string others = count > 1 ? fmt::format(", and likewise for {} more", count - 1) : "";
    places[first].warn(options, fmt::format("arc {} {}{}", printable(arcs[first].id), cause, others));
  }

  std::size_t first = 0;
  std::size_t count = 0;
};

}  // namespace

std::optional<bool> truth_named(std::string_view text) {
  const std::string word = folded_name(text);
  if (is_among(word, " true yes y 1 1.0 wahr vrai verdadero vero waar ")) return true;
  if (is_among(word, " false no n 0 0.0 falsch faux falso onwaar ")) return false;
  return std::nullopt;
}

std::optional<Direction> direction_named(std::string_view text) {
  if (text.empty()) return std::nullopt;
  try {
    return parse_direction(text);
  } catch (const InputError&) {
    return std::nullopt;
  }
}

template <class Value, class Parse>
void LinkFields::read_value(const Record& record, Field field, Value& value, const Parse& parse,
                            std::string_view otherwise) {
  if (record.cells[field].empty()) return;
  FieldUse& use = uses_[field];
  if (!use.first) use.first = record.place();
  use.is_meant = use.is_meant || record.is_chosen[field];
  if (const auto parsed = parse(record.cells[field])) {
    const auto& read = *parsed;
    value = read;
    use.is_meant = true;
  } else if (use.fault.empty()) {
    use.fault = record.place().message(Cells{Table::arcs, record}.describe(field, otherwise));
  }
}

void LinkFields::read_list(const Record& record) {
  FieldUse& use = uses_[Field::sizes];
  if (!use.first) use.first = record.place();
  use.is_meant = use.is_meant || record.is_chosen[Field::sizes] || looks_like_size_list(record.cells[Field::sizes]);
  if (!use.fault.empty()) return;
  try {
    lists_.emplace(stated_.size() - 1, read_size_list(record, options_, ignored_keys_));
    use.is_meant = true;
  } catch (const InputError& error) {
    if (!stated_.back().fixed_cost && table_.empty()) throw;
    use.fault = error.what();
  }
}

void LinkFields::read(const Record& record, Arc& arc) {
  const auto has = [&](Field field) { return !record.cells[field].empty(); };
  const auto read_amount = [&](Field field, auto& value, double most) {
    const auto amount = [&](std::string_view /*text*/) {
      const Cells cells{Table::arcs, record};
      const std::optional<double> fitting = cells.find_amount(field, most);
      if (!fitting) (cells.find_number(field) ? uses_[field].has_number : uses_[field].has_text) = true;
      return fitting;
    };
    read_value(record, field, value, amount,
               std::isinf(most) ? "is not a number of 0 or more" : "is not a number from 0 to 1e15");
  };
  stated_.push_back({has(Field::fixed_cost), arc.fixed_cost != 0 || record.is_chosen[Field::fixed_cost] ||
                                                 arc.max_units != 1 ||
                                                 (has(Field::capacity) && std::isfinite(arc.capacity))});
  if (options_.direction) {
    arc.direction = *options_.direction;
  } else {
    read_value(record, Field::direction, arc.direction, direction_named, "is not one-way, shared or duplex");
  }
  read_value(record, Field::one_size, arc.one_size, truth_named, "is not true or false");
  for_each_field_of<Arc>([&](const auto& field) {
    if (!field.is_rule) read_amount(field.field, arc.*field.member, field.most());
  });
  read_amount(Field::second_capacity, arc.second_capacity, unlimited_capacity);
  arc.returning_fleet = record.cells[Field::returning_fleet];
  if (has(Field::sizes)) read_list(record);
  if (!has(Field::length)) return;
  lengths_.resize(stated_.size());
  read_amount(Field::length, lengths_.back(), limits::magnitude);
}

void LinkFields::forget(Field field, std::vector<Arc>& arcs) {
  if (field == Field::sizes) lists_.clear();
  for (Arc& arc : arcs) {
    if (field == Field::direction) arc.direction = Direction::one_way;
    if (field == Field::one_size) arc.one_size = false;
    if (field == Field::second_capacity) arc.second_capacity = unlimited_capacity;
    for_each_field_of<Arc>([&](const auto& declared) {
      if (declared.field == field) declared.assign(arc, std::nullopt);
    });
  }
}

void LinkFields::judge(Field field, std::vector<Arc>& arcs, Misfit misfit) {
  const bool is_needed = field == Field::sizes && table_.empty() &&
                         !std::ranges::all_of(stated_, [](Stated arc) { return arc.fixed_cost; });
  if (is_needed && !uses_[field].fault.empty()) throw InputError(uses_[field].fault);
  if (!uses_[field].stands(Table::arcs, field, misfit, options_)) forget(field, arcs);
}

double LinkFields::length_for(const std::vector<const StatedSize*>& sizes, std::size_t arc, const std::string& id,
                              const Place& place) const {
  if (arc < lengths_.size() && lengths_[arc]) return *lengths_[arc];
  for (const StatedSize* size : sizes) {
    if (size->cost_per_length == 0) continue;
    place.fail(
        fmt::format("arc {} has no 'length', which the cost_per_length in {} needs; --column length=SOURCE takes it "
                    "from a column, or from 'distance'",
                    printable(id), size->place.name()));
  }
  return 0;
}

void LinkFields::give_sizes(std::vector<Arc>& arcs, const std::vector<Place>& places) {
  name_arcs(arcs);
  ArcTally unread;
  ArcTally replaced;
  ArcTally uncapped;
  ArcTally unruled;
  for (std::size_t index = 0; index < arcs.size(); ++index) {
    Arc& arc = arcs[index];
    auto sizes = table_.empty() ? std::nullopt : table_.sizes_of(index);
    if (const auto list = lists_.find(index); list != lists_.end() && sizes) {
      replaced.add(index);
    } else if (list != lists_.end()) {
      sizes.emplace();
      for (const StatedSize& size : list->second) sizes->push_back(&size);
    }
    if (!sizes && !stated_[index].fixed_cost)
      places[index].fail(fmt::format("arc {} has no 'fixed_cost' and no sizes", printable(arc.id)));
    if (!sizes) continue;
    arc.sizes = priced_sizes(*sizes, printable(arc.id), length_for(*sizes, index, arc.id, places[index]));
    arc.fixed_cost = 0;
    arc.capacity = unlimited_capacity;
    arc.max_units = 1;
    if (stated_[index].own_size) unread.add(index);
    if (options_.capacity) uncapped.add(index);
    if (std::exchange(arc.second_capacity, unlimited_capacity) < unlimited_capacity || !arc.returning_fleet.empty())
      unruled.add(index);
    arc.returning_fleet.clear();
  }
  unread.warn(options_, arcs, places, "has sizes, so its own fixed_cost, capacity and max_units are not read");
  unruled.warn(options_, arcs, places,
               "has sizes, so its own second_capacity and returning_fleet are not read; give them to each size");
  replaced.warn(options_, arcs, places, "takes its sizes from the table of sizes, in place of its own list");
  uncapped.warn(options_, arcs, places, "has sizes, whose capacities --capacity does not change");
}

void LinkFields::finish(std::vector<Arc>& arcs, const std::vector<Place>& places, Misfit misfit,
                        Quotient length_factor) {
  for (const FieldName& known : fields_of(Table::arcs)) {
    if (is_link_field(known.field) && known.field != Field::length) judge(known.field, arcs, misfit);
  }
  const bool needs_length =
      table_.prices_by_length() || std::ranges::any_of(lists_, [](const auto& list) {
        return std::ranges::any_of(list.second, [](const StatedSize& size) { return size.cost_per_length > 0; });
      });
  const FieldUse& length = uses_[Field::length];
  if (needs_length && !length.fault.empty()) throw InputError(length.fault);
  if (!length.fault.empty()) {
    length.first->warn(options_,
                       "'length' is ignored, since no price needs it and not all its values are clear numbers");
    lengths_.clear();
  }
  if (length_factor.dividend != length_factor.divisor) {
    const Formula converted(std::array<std::size_t, 1>{}, length_factor);
    for (std::optional<double>& stated : lengths_) {
      if (stated) stated = converted.value(Field::length, std::array{Quotient{*stated}});
    }
  }
  if (!table_.empty() || !lists_.empty()) give_sizes(arcs, places);
  close_priceless(arcs, places);
}

/// An infinite cost is how models say that an arc is not to be had.
void LinkFields::close_priceless(std::vector<Arc>& arcs, const std::vector<Place>& places) const {
  ArcTally closed;
  for (std::size_t index = 0; index < arcs.size(); ++index) {
    Arc& arc = arcs[index];
    if (arc.fixed_cost != unlimited_capacity && arc.unit_cost != unlimited_capacity) continue;
    if (arc.id.empty()) arc.id = std::to_string(index + 1);
    closed.add(index);
    arc.max_units = 0;
    if (arc.sizes) arc.sizes->clear();
    if (std::isinf(arc.fixed_cost)) arc.fixed_cost = 0;
    if (std::isinf(arc.unit_cost)) arc.unit_cost = arc.existing_capacity = 0;
  }
  closed.warn(options_, arcs, places, "has an infinite cost, so it cannot be built; a max_units of 0 says the same");
}

void LinkFields::name_arcs(std::vector<Arc>& arcs) {
  std::vector<std::size_t> named_ways_back;
  for (std::size_t arc = 0; arc < arcs.size(); ++arc) {
    if (stated_[arc].is_way_back && !arcs[arc].id.empty()) named_ways_back.push_back(arc);
    if (arcs[arc].id.empty()) arcs[arc].id = std::to_string(arc + 1);
  }
  if (!table_.empty()) {
    table_.resolve(arcs, options_);
    for (const std::size_t arc : named_ways_back) table_.share_rows(arc - 1, arc);
  }
}

}  // namespace ndcl

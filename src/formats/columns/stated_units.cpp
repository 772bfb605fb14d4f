#include "formats/columns/stated_units.hpp"

#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <set>

namespace ndcl {
namespace {

enum class Quantity { load, money, time };

/// One unit that must agree with the others of its quantity.
struct UnitClaim {
  Quantity quantity;
  Unit unit;
  bool is_divisor;  ///< As the t in EUR/t.
  const FieldUnit* stated;
};

std::string field_in_words(const FieldUnit& stated) {
  return fmt::format("the {} of the {}", name_of(stated.table, stated.field), name_of(stated.table));
}

/// The unit of the field's own column. A formula that the user gives may convert it, so that states none.
std::string_view own_unit(const FieldUnit& stated) {
  const FieldSource& source = stated.source;
  return source.is_column() || (source.choice == nullptr && !stated.units.empty()) ? stated.units.front()
                                                                                   : std::string_view();
}

bool is_charged_by_load(Field field) { return field == Field::unit_cost || field == Field::handling_cost; }

void add_claims(const FieldUnit& stated, std::vector<UnitClaim>& claims) {
  const auto claim = [&](Quantity quantity, std::string_view unit) {
    if (!unit.empty()) claims.push_back({quantity, Unit(unit), false, &stated});
  };
  const Field field = stated.field;
  const std::string_view unit = own_unit(stated);
  if (is_time(field)) claim(Quantity::time, unit.empty() && stated.has_durations ? "h" : unit);
  if (field == Field::capacity || field == Field::existing_capacity || field == Field::hub_capacity ||
      field == Field::demand)
    claim(Quantity::load, unit);
  if (!is_price(field)) return;
  const Rate rate(unit);
  claim(Quantity::money, rate.subject);
  if (rate.per_load && is_charged_by_load(field)) claims.push_back({Quantity::load, *rate.per_load, true, &stated});
}

/// What turns a number in one unit into one in the other, exactly: "*1000", or "/60".
std::string conversion(const Unit& from, const Unit& to) {
  if (from.base != to.base) return "*FACTOR";
  const auto is_whole = [](double ratio) { return std::abs(ratio - std::round(ratio)) < 1e-12 * ratio; };
  if (is_whole(from.scale / to.scale)) return fmt::format("*{:.0f}", from.scale / to.scale);
  if (is_whole(to.scale / from.scale)) return fmt::format("/{:.0f}", to.scale / from.scale);
  return fmt::format("*{}/{}", from.scale, to.scale);
}

std::string describe_difference(const UnitClaim& first, const UnitClaim& other) {
  const auto name = [](const UnitClaim& one) {
    return fmt::format("{} is {} {}", field_in_words(*one.stated), one.is_divisor ? "per" : "in",
                       excerpt(one.unit.name));
  };
  const FieldUnit& stated = *other.stated;
  const std::string text = fmt::format("{}, but {}, and units are not converted", name(other), name(first));
  if (first.stated->table == stated.table && first.stated->field == stated.field)
    return text + "; write the column in one of them";
  std::string source = fmt::to_string(fmt::join(stated.titles, "*"));
  if (const Rate rate(stated.units.front()); stated.source.formula)
    source += conversion(Unit(stated.units.back()), stated.table == Table::arcs ? *rate.per_length : *rate.per_load);
  source += other.is_divisor ? conversion(first.unit, other.unit) : conversion(other.unit, first.unit);
  return fmt::format("{}; {} converts it", text, column_option(stated.table, stated.field, source));
}

/// Of a price per km or per tonne in a field that is not charged so, and that no other column has multiplied.
void warn_of_rate(const FieldUnit& stated, const ReadOptions& options) {
  if (!is_price(stated.field) && stated.field != Field::time) return;
  const Rate rate(own_unit(stated));
  const std::string title = stated.titles.empty() ? "" : stated.titles.front();
  const bool is_multiplied = stated.source.formula != nullptr;
  const auto option = [&](Field field, std::string_view factor) {
    return column_option(stated.table, field, title + std::string(factor));
  };
  const auto warn = [&](const Unit& unit, const std::string& remedy) {
    stated.place.warn(options,
                      fmt::format("{} is per {}, but is read as it stands; {}, and {} says that this is meant",
                                  field_in_words(stated), excerpt(unit.name), remedy, option(stated.field, "*1")));
  };
  if (rate.per_length && stated.field != Field::cost_per_length && !(is_multiplied && stated.table == Table::arcs)) {
    warn(*rate.per_length, stated.table == Table::sizes ? option(Field::cost_per_length, "") + " charges it by length"
                                                        : option(stated.field, "*distance") +
                                                              " multiplies it, or a column in place of distance");
  } else if (rate.per_load && stated.field == Field::unserved_cost) {
    if (!is_multiplied) warn(*rate.per_load, option(stated.field, "*demand") + " multiplies it");
  } else if (rate.per_load && !is_charged_by_load(stated.field)) {
    warn(*rate.per_load, fmt::format("a price by load belongs in the {}",
                                     stated.table == Table::nodes ? "handling_cost" : "unit_cost of the arcs"));
  }
}

}  // namespace

const FieldUnit* StatedUnits::find(Field field) const {
  const auto found = std::ranges::find(fields_, field, &FieldUnit::field);
  return found == fields_.end() ? nullptr : &*found;
}

std::optional<Unit> StatedUnits::priced_length() const {
  const FieldUnit* price = find(Field::cost_per_length);
  return price != nullptr ? Rate(own_unit(*price)).per_length : std::nullopt;
}

Quotient StatedUnits::length_factor(const std::optional<Unit>& distance) const {
  const FieldUnit* length = find(Field::length);
  const std::optional<Unit> priced = priced_length();
  if (length == nullptr || !priced) return {1, 1};
  const bool is_distance = length->source.formula && length->source.formula->is_distance();
  const Unit measured = is_distance && distance ? *distance : Unit(own_unit(*length));
  return measured.is_length() && measured != *priced ? Quotient{measured.scale, priced->scale} : Quotient{1, 1};
}

void StatedUnits::warn_of_differences(const ReadOptions& options) const {
  std::vector<UnitClaim> claims;
  for (const FieldUnit& stated : fields_) add_claims(stated, claims);
  std::set<std::tuple<Quantity, Table, Field>> warned;
  for (const UnitClaim& other : claims) {
    const auto first = std::ranges::find_if(
        claims, [&](const UnitClaim& one) { return one.quantity == other.quantity && !one.is_divisor; });
    if (first == claims.end() || first->unit == other.unit) continue;
    // A price per t goes with loads in t per year.
    if (other.is_divisor && Unit(Rate(first->unit.name).subject) == other.unit) continue;
    if (warned.emplace(other.quantity, other.stated->table, other.stated->field).second)
      other.stated->place.warn(options, describe_difference(*first, other));
  }
}

/// Of a formula that multiplies a length by a price for another length, and has no number that converts them.
void StatedUnits::warn_of_lengths(const FieldUnit& stated, const ReadOptions& options,
                                  const std::optional<Unit>& distance) const {
  const Formula* formula = stated.source.formula.get();
  if (formula == nullptr || (stated.source.choice == nullptr && !formula->is_distance())) return;
  std::optional<Unit> length = formula->has_distance() ? distance : std::nullopt;
  std::optional<Unit> priced = stated.field == Field::length ? priced_length() : std::nullopt;
  for (const std::string& text : stated.units) {
    if (const Unit unit(text); unit.is_length()) length = unit;
    if (const Rate rate(text); rate.per_length) priced = rate.per_length;
  }
  if (!priced || (formula->is_distance() && distance)) return;
  if (!length) {
    if (!formula->has_distance() || !formula->numbers().empty()) return;
    return stated.place.warn(
        options,
        fmt::format("the distance is in the unit of the coordinates, and is taken to be in {} as its price is; "
                    "--crs metres or --crs degrees says otherwise, and 'distance*1' says that this is meant",
                    excerpt(priced->name)));
  }
  const auto converts = [&, ratio = length->scale / priced->scale](double number) {
    constexpr double slack = 0.01;  // A mile may be written as 1.6 km.
    return std::abs(number / ratio - 1) < slack || std::abs(number * ratio - 1) < slack;
  };
  if (length == priced || std::ranges::any_of(formula->numbers(), converts)) return;
  stated.place.warn(options, fmt::format("{} has a length in {} for a price per {}; {} after the length converts it",
                                         stated.source.choice->option(), excerpt(length->name), excerpt(priced->name),
                                         conversion(*length, *priced)));
}

void StatedUnits::warn_of_durations(const ReadOptions& options) const {
  const auto durations = std::ranges::find_if(fields_, &FieldUnit::has_durations);
  const auto numbers = std::ranges::find_if(fields_, [](const FieldUnit& stated) {
    return is_time(stated.field) && stated.has_numbers && own_unit(stated).empty();
  });
  if (durations == fields_.end() || numbers == fields_.end()) return;
  numbers->place.warn(
      options, fmt::format("{} has plain numbers, which are taken to be in {} as the durations of {} are; give its "
                           "heading a unit, such as (h) or (min), or convert it as in {}",
                           field_in_words(*numbers), excerpt(own_unit(*durations).empty() ? "h" : own_unit(*durations)),
                           field_in_words(*durations),
                           column_option(numbers->table, numbers->field, numbers->titles.front() + "/60")));
}

void StatedUnits::warn(const ReadOptions& options, const std::optional<Unit>& distance) const {
  warn_of_differences(options);
  for (const FieldUnit& stated : fields_) {
    warn_of_rate(stated, options);
    warn_of_lengths(stated, options, distance);
  }
  warn_of_durations(options);
}

std::optional<Place> StatedUnits::doubtful_deadlines() const {
  const FieldUnit* deadlines = find(Field::max_time);
  const auto is_sure = [](const FieldUnit& stated) {
    return !is_time(stated.field) || !stated.has_numbers || !own_unit(stated).empty();
  };
  if (deadlines == nullptr || std::ranges::all_of(fields_, is_sure)) return std::nullopt;
  return deadlines->place;
}

}  // namespace ndcl

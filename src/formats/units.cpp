#include "formats/units.hpp"

#include <algorithm>
#include <array>
#include <set>

#include "formats/column_choices.hpp"

namespace ndcl {
namespace {

/// A multiple of a base unit. One that is not known is its own base.
struct Unit {
  std::string base;
  double scale = 1;
  bool is_known = false;

  bool operator==(const Unit&) const = default;
};

struct UnitNames {
  std::string_view names;
  std::string_view base;
  double scale;
};

constexpr std::array<UnitNames, 4> currencies = {{{" € eur euro euros ", "€", 1},
                                                  {" $ usd us$ dollar dollars ", "$", 1},
                                                  {" £ gbp ", "£", 1},
                                                  {" chf fr ", "chf", 1}}};
constexpr std::array<UnitNames, 2> currency_multiples = {
    {{" k t thousand thousands tsd 000 '000 1000 ", "", 1e3}, {" m mio mio. mn million millions ", "", 1e6}}};
constexpr std::array<UnitNames, 18> measures = {{{" kg kgs kilogram kilograms ", "kg", 1},
                                                 {" t ton tons tonne tonnes tonnen ", "kg", 1e3},
                                                 {" kt ", "kg", 1e6},
                                                 {" lb lbs ", "kg", 0.45359237},
                                                 {" s sec seconds ", "s", 1},
                                                 {" ms ", "s", 1e-3},
                                                 {" min mins minutes ", "s", 60},
                                                 {" h hr hrs hour hours ", "s", 3600},
                                                 {" d day days ", "s", 86400},
                                                 {" m metre metres meter meters ", "m", 1},
                                                 {" km ", "m", 1e3},
                                                 {" mi mile miles ", "m", 1609.344},
                                                 {" tkm ", "tkm", 1},
                                                 {" mbit/s mbps mbit ", "mbps", 1},
                                                 {" gbit/s gbps gbit ", "mbps", 1e3},
                                                 {" kw ", "kw", 1},
                                                 {" mw ", "kw", 1e3},
                                                 {" gw ", "kw", 1e6}}};

template <std::size_t size>
const UnitNames* find_unit(const std::array<UnitNames, size>& units, std::string_view word) {
  const auto found = std::ranges::find_if(units, [&](const UnitNames& unit) { return is_among(word, unit.names); });
  return found == units.end() ? nullptr : &*found;
}

Unit unit_named(std::string_view text) {
  if (text.starts_with("in ")) text.remove_prefix(3);
  const std::string word = folded_name(text);
  for (const UnitNames* unit : {find_unit(measures, word), find_unit(currencies, word)}) {
    if (unit != nullptr) return {std::string(unit->base), unit->scale, true};
  }
  constexpr std::size_t longest = 20;  // Of a multiple with its currency.
  for (std::size_t cut = 1; cut < word.size() && word.size() <= longest; ++cut) {
    const std::array parts = {std::string_view(word).substr(0, cut), std::string_view(word).substr(cut)};
    for (const int first : {0, 1}) {
      const UnitNames* multiple = find_unit(currency_multiples, parts[first]);
      const UnitNames* currency = find_unit(currencies, parts[1 - first]);
      if (multiple != nullptr && currency != nullptr) return {std::string(currency->base), multiple->scale, true};
    }
  }
  return {word};
}

/// The parts before and after the first "/" or "per".
std::pair<std::string_view, std::string_view> split_ratio(std::string_view text) {
  const std::size_t slash = text.find('/');
  const std::size_t per = text.starts_with("per ") ? 0 : text.find(" per ");
  if (per < slash) return {trimmed(text.substr(0, per)), trimmed(text.substr(per + 4))};
  if (slash == std::string_view::npos) return {text, {}};
  return {trimmed(text.substr(0, slash)), trimmed(text.substr(slash + 1))};
}

}  // namespace

bool is_known_unit(std::string_view text) {
  return unit_named(text).is_known || unit_named(split_ratio(text).first).is_known;
}

void StatedUnits::add(Table table, Field field, std::string_view title, std::string_view unit, Place place) {
  const auto state = [&](Quantity quantity, std::string_view part, bool is_divisor = false) {
    // A price "per unit" or "per year" says nothing of the loads.
    if (!part.empty() && (!is_divisor || unit_named(part).is_known))
      stated_.push_back({quantity, std::string(part), is_divisor, table, field, std::string(title), place});
  };
  const auto [money, divisor] = split_ratio(unit);
  switch (field) {
    case Field::capacity:
    case Field::existing_capacity:
    case Field::hub_capacity:
    case Field::demand:
      return state(Quantity::load, unit);
    case Field::time:
    case Field::max_time:
    case Field::handling_time:
      return state(Quantity::time, unit);
    case Field::length:
      return state(Quantity::length, unit);
    case Field::cost_per_length:
      state(Quantity::length, divisor, true);
      return state(Quantity::money, money);
    case Field::unit_cost:
    case Field::handling_cost:
      state(Quantity::load, divisor, true);
      return state(Quantity::money, money);
    case Field::fixed_cost:
    case Field::activation_cost:
    case Field::hub_cost:
    case Field::unserved_cost:
      return state(Quantity::money, money);
    default:
      return;
  }
}

std::string StatedUnits::describe(const Stated& first, const Stated& other) {
  const auto name = [](const Stated& one) {
    return fmt::format("the {} of the {} is {} {}", name_of(one.table, one.field), name_of(one.table),
                       one.is_divisor ? "per" : "in", excerpt(one.unit));
  };
  const std::string text = fmt::format("{}, but {}, and units are not converted", name(other), name(first));
  if (first.table == other.table && first.field == other.field) return text + "; write the column in one of them";
  const Unit from = unit_named(other.unit);
  const Unit to = unit_named(first.unit);
  const double factor = other.is_divisor ? to.scale / from.scale : from.scale / to.scale;
  const std::string source =
      fmt::format("{}*{}", other.title, from.base == to.base ? fmt::format("{:.12g}", factor) : "FACTOR");
  return fmt::format("{}; {} converts it", text, column_option(other.table, other.field, source));
}

void StatedUnits::warn(const ReadOptions& options) const {
  std::set<std::tuple<Quantity, Table, Field>> warned;
  for (const Stated& other : stated_) {
    const auto first = std::ranges::find_if(
        stated_, [&](const Stated& one) { return one.quantity == other.quantity && !one.is_divisor; });
    if (first == stated_.end() || unit_named(first->unit) == unit_named(other.unit)) continue;
    // A price per t goes with loads in t per year.
    if (other.is_divisor && unit_named(split_ratio(first->unit).first) == unit_named(other.unit)) continue;
    if (warned.emplace(other.quantity, other.table, other.field).second)
      other.place.warn(options, describe(*first, other));
  }
}

}  // namespace ndcl

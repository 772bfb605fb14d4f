#include "formats/columns/units.hpp"

#include <boost/algorithm/string/case_conv.hpp>

#include <algorithm>
#include <array>
#include <tuple>

#include "formats/records/node_names.hpp"
#include "io/text_file.hpp"

namespace ndcl {
namespace {

constexpr std::size_t longest_unit = 20;    // With a multiple, or as a product of two.
constexpr std::size_t rank_of_rate = 1000;  // After every synonym.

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
constexpr std::array<UnitNames, 22> measures = {{{" kg kgs kilogram kilograms ", "kg", 1},
                                                 {" t ton tons tonne tonnes tonnen ", "kg", 1e3},
                                                 {" kt ", "kg", 1e6},
                                                 {" lb lbs ", "kg", 0.45359237},
                                                 {" s sec seconds ", "s", 1},
                                                 {" ms ", "s", 1e-3},
                                                 {" min mins minute minutes m:ss mm:ss ", "s", 60},
                                                 {" h hr hrs hour hours h:mm hh:mm h:mm:ss hh:mm:ss ", "s", 3600},
                                                 {" d day days ", "s", 86400},
                                                 {" m metre metres meter meters ", "m", 1},
                                                 {" km kilometre kilometres kilometer kilometers ", "m", 1e3},
                                                 {" ft foot feet ", "m", 0.3048},
                                                 {" mi mile miles ", "m", 1609.344},
                                                 {" tkm ", "tkm", 1},
                                                 {" pallet pallets ", "pallet", 1},
                                                 {" teu ", "teu", 1},
                                                 {" m3 cbm ", "m3", 1},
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

/// The parts before and after the first "/" or "per".
std::pair<std::string_view, std::string_view> split_ratio(std::string_view text) {
  const std::size_t slash = text.find('/');
  const std::size_t per = text.starts_with("per ") ? 0 : text.find(" per ");
  if (per < slash) return {trimmed(text.substr(0, per)), trimmed(text.substr(per + 4))};
  if (slash == std::string_view::npos) return {text, {}};
  return {trimmed(text.substr(0, slash)), trimmed(text.substr(slash + 1))};
}

/// So that Cost_Per_Km has the words of "cost per km".
std::string plain_words(std::string_view name) {
  std::string words = boost::to_lower_copy(std::string(name), std::locale::classic());
  std::ranges::replace(words, '_', ' ');
  return words;
}

void add_divisor(Rate& rate, std::string_view text) {
  const Unit whole(text);
  if (whole.is_length()) rate.per_length = whole;
  if (whole.is_load()) rate.per_load = whole;
  if (whole.is_length() || whole.is_load() || text.size() > longest_unit) return;
  std::string letters = whole.is_known ? whole.base : folded_name(text);
  std::erase_if(letters, [](char letter) { return (letter < 'a' || letter > 'z') && (letter < '0' || letter > '9'); });
  for (std::size_t cut = 1; cut < letters.size(); ++cut) {
    const Unit first(letters.substr(0, cut));
    Unit second(letters.substr(cut));
    const double multiple = parse_number(first.name).value_or(0);
    if (multiple >= 1 && multiple <= 1000 && (second.is_length() || second.is_load())) {
      second.name = text;
      second.scale *= multiple;
      (second.is_length() ? rate.per_length : rate.per_load) = second;
    } else if (first.is_load() && second.is_length()) {
      rate.per_load = first;
      rate.per_length = second;
    }
  }
}

}  // namespace

Unit::Unit(std::string_view text) : name(text), base(folded_name(text.substr(text.starts_with("in ") ? 3 : 0))) {
  const std::string word = base;
  const auto take = [&](const UnitNames& unit, double multiple) {
    base = unit.base;
    scale = multiple;
    is_known = true;
  };
  for (const UnitNames* unit : {find_unit(measures, word), find_unit(currencies, word)}) {
    if (unit != nullptr) take(*unit, unit->scale);
  }
  for (std::size_t cut = 1; !is_known && cut < word.size() && word.size() <= longest_unit; ++cut) {
    const std::array parts = {std::string_view(word).substr(0, cut), std::string_view(word).substr(cut)};
    for (const int first : {0, 1}) {
      const UnitNames* multiple = find_unit(currency_multiples, parts[first]);
      const UnitNames* currency = find_unit(currencies, parts[1 - first]);
      if (multiple != nullptr && currency != nullptr) take(*currency, multiple->scale);
    }
  }
}

bool Unit::is_load() const { return is_known && is_among(base, " kg mbps kw pallet teu m3 "); }

Rate::Rate(std::string_view text) {
  constexpr int most_divisors = 3;  // As in EUR/t/km/year.
  auto [part, rest] = split_ratio(text);
  subject = part;
  for (int count = 0; count < most_divisors && !rest.empty(); ++count) {
    std::tie(part, rest) = split_ratio(rest);
    add_divisor(*this, part);
  }
}

std::pair<std::string_view, std::string_view> split_unit(std::string_view title) {
  const std::size_t open = title.find_first_of("([");
  const std::size_t close = title.find_last_of(")]");
  if (open == std::string_view::npos || close == std::string_view::npos || close < open) return {title, {}};
  return {trimmed(title.substr(0, open)), trimmed(title.substr(open + 1, close - open - 1))};
}

bool is_known_unit(std::string_view text) { return Unit(text).is_known || Unit(split_ratio(text).first).is_known; }

std::string unit_in(std::string_view title) {
  const auto [name, bracketed] = split_unit(title);
  const std::string words = plain_words(name);
  if (const Rate rate(words); (rate.per_length || rate.per_load) && !is_known_unit(name))
    return std::string(bracketed).append("/").append(split_ratio(words).second);
  if (!bracketed.empty() || is_known_unit(title)) return std::string(bracketed.empty() ? title : bracketed);
  // Other units are also other words: capacity_min is no time.
  const std::string last = words.substr(words.rfind(' ') + 1);
  return Unit(last).is_length() && is_among(squeezed(words.substr(0, words.rfind(' '))), " length distance dist len ")
             ? last
             : "";
}

std::optional<Heading> match_with_unit(Table table, std::string_view title) {
  std::optional<Heading> heading = match_column(table, title);
  const std::string words = plain_words(title);
  if (words.find('/') == std::string::npos && words.find("per ") == std::string::npos) return heading;
  const Rate rate(unit_in(title));
  if (!rate.per_length && !rate.per_load) return heading;
  const std::string subject = Rate(split_unit(words).first).subject;
  if (const std::optional<Heading> named = match_column(table, subject); !heading && named && is_price(named->field))
    heading = {named->field, named->rank + rank_of_rate};
  const bool is_any_price = !heading && (is_among(squeezed(subject), " cost costs price rate tariff ") ||
                                         find_unit(currencies, Unit(subject).base) != nullptr);
  if (table == Table::sizes && rate.per_length && !rate.per_load &&
      (is_any_price || (heading && heading->field == Field::fixed_cost)))
    return Heading{Field::cost_per_length, rank_of_rate};
  if (table == Table::arcs && rate.per_load && is_any_price) return Heading{Field::unit_cost, rank_of_rate};
  return heading;
}

}  // namespace ndcl

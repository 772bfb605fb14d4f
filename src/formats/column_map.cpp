#include "formats/column_map.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "formats/cell_text.hpp"
#include "formats/link_fields.hpp"
#include "formats/node_names.hpp"
#include "io/text_file.hpp"

namespace ndcl {
namespace {

/// A required field tells more of a header than all the optional ones that a title could name by chance.
constexpr int required_score = 8;

std::string loose_title(std::string_view title) {
  std::string letters = folded_name(title);
  std::erase_if(letters, [](char letter) { return letter == '_' || letter == '\n' || letter == '\r'; });
  return letters;
}

/// Reads a choice's source against the headings of one table. It throws InputError with the cause alone.
class SourceParser {
 public:
  SourceParser(const ColumnChoice& choice, const std::vector<std::string>& titles) : choice_(choice), titles_(titles) {}

  FieldSource parse() {
    const std::string_view text = choice_.source;
    if (add_column(text)) return source_;
    if (choice_.field <= Field::to || is_unlimited(text)) {
      if (!may_be_constant(text)) refuse_heading(text);
      source_.text = text;
      return source_;
    }
    for (std::size_t begin = 0, end = 0; begin <= text.size(); begin = end + 1) {
      end = std::min(text.find('*', begin), text.size());
      add_factor(trimmed(text.substr(begin, end - begin)));
    }
    return source_;
  }

 private:
  /// A misspelt heading must not pass for a text, so only those that are checked later may be one.
  [[nodiscard]] bool may_be_constant(std::string_view text) const {
    const Field field = choice_.field;
    if (field == Field::direction) return direction_named(text).has_value();
    if (field == Field::one_size || field == Field::directed) return truth_named(text).has_value();
    return field > Field::to || field == Field::arc || (choice_.table == Table::commodities && field != Field::id);
  }

  [[noreturn]] void refuse_heading(std::string_view text) const {
    const bool is_formula = choice_.field > Field::to && text.find_first_of("/+,") != std::string_view::npos;
    throw InputError(fmt::format("the {} have no column {}{}", name_of(choice_.table), excerpt(text),
                                 is_formula ? ", and a source can only multiply, as in km*0.001" : ""));
  }

  /// The heading as it is spelt comes first, then in any case and spacing, and then without its unit.
  bool add_column(std::string_view text) {
    const std::string wanted = loose_title(text);
    const bool is_number = parse_number(text).has_value();
    for (int leniency = 0; leniency < (is_number ? 1 : 3) && !text.empty(); ++leniency) {
      const auto fits = [&](const std::string& title) {
        return leniency == 0 ? title == text : loose_title(leniency == 1 ? title : split_unit(title).first) == wanted;
      };
      const auto found = std::ranges::find_if(titles_, fits);
      if (found == titles_.end()) continue;
      if (std::any_of(found + 1, titles_.end(), fits))
        throw InputError(
            fmt::format("two columns are called {}; give the whole heading, or rename one", excerpt(text)));
      source_.columns.push_back(found - titles_.begin());
      return true;
    }
    return false;
  }

  void add_factor(std::string_view text) {
    if (add_column(text)) return;
    if (const std::optional<double> number = parse_number(text); number && std::isfinite(*number)) {
      source_.factors.push_back(*number);
      return;
    }
    if (folded_name(text) != "distance") refuse_heading(text);
    if (!may_be_distance(choice_.table, choice_.field) || std::exchange(source_.by_distance, true)) {
      throw InputError(
          "the distance can be one factor of an arc's fixed_cost, unit_cost, activation_cost, length or time, and of a "
          "commodity's max_time or unserved_cost");
    }
  }

  const ColumnChoice& choice_;
  const std::vector<std::string>& titles_;
  FieldSource source_{.choice = &choice_};
};

}  // namespace

std::pair<std::string_view, std::string_view> split_unit(std::string_view title) {
  const std::size_t open = title.find_first_of("([");
  const std::size_t close = title.find_last_of(")]");
  if (open == std::string_view::npos || close == std::string_view::npos || close < open) return {title, {}};
  return {trimmed(title.substr(0, open)), trimmed(title.substr(open + 1, close - open - 1))};
}

ColumnMap::ColumnMap(Table kind, std::vector<std::string> headings, std::span<const ColumnChoice> choices)
    : table(kind), titles(std::move(headings)) {
  match_titles();
  for (const ColumnChoice& choice : choices) {
    if (choice.table == table) follow(choice);
  }
  // The two multiply, so a column that is chosen for one no longer stands for the other.
  for (const auto& [chosen, other] : {std::pair(Field::demand, Field::count), std::pair(Field::count, Field::demand)}) {
    if (has(chosen) && column_of(other) && sources[other]->choice == nullptr &&
        std::ranges::count(sources[chosen]->columns, *column_of(other)) > 0) {
      sources[other].reset();
      rivals[other].clear();
      repeated[other] = false;
    }
  }
}

void ColumnMap::match_titles() {
  ByField<std::vector<std::pair<std::size_t, std::size_t>>> ranked;
  for (std::size_t column = 0; column < titles.size(); ++column) {
    if (const std::optional<Heading> heading = match_column(table, titles[column]))
      ranked[heading->field].emplace_back(heading->rank, column);
  }
  for (const FieldName& known : columns_of(table)) {
    auto& found = ranked[known.field];
    if (found.empty()) continue;
    std::ranges::sort(found);
    sources[known.field] = FieldSource{{found.front().second}};
    repeated[known.field] = found.size() > 1 && found[0].first == found[1].first;
    for (std::size_t place = 1; place < found.size(); ++place) rivals[known.field].push_back(found[place].second);
  }
}

void ColumnMap::follow(const ColumnChoice& choice) {
  try {
    sources[choice.field] = SourceParser(choice, titles).parse();
    rivals[choice.field].clear();
    repeated[choice.field] = false;
  } catch (const InputError& error) {
    if (!choice.is_optional && fault.empty()) fault = fmt::format("{}: {}", choice.option(), error.what());
  }
}

void ColumnMap::drop_repeated_extensions() {
  for (const FieldName& known : columns_of(table)) {
    const bool is_newer = is_extension(known.field) || known.field == Field::directed || known.field == Field::zone;
    if (is_newer && std::exchange(repeated[known.field], false)) sources[known.field].reset();
  }
}

void ColumnMap::settle_sizes(bool has_size_table, bool prices_by_length) {
  has_sizes = has_size_table || has(Field::sizes);
  if (!prices_by_length && !has(Field::sizes) && has(Field::length) && sources[Field::length]->choice == nullptr)
    sources[Field::length].reset();
}

std::vector<bool> ColumnMap::used() const {
  std::vector<bool> is_used(titles.size());
  for (const std::optional<FieldSource>& source : sources.values) {
    if (!source) continue;
    for (const std::size_t column : source->columns) is_used[column] = true;
  }
  return is_used;
}

std::vector<Field> ColumnMap::missing() const {
  std::vector<Field> fields;
  for (const FieldName& known : columns_of(table)) {
    if (known.required && !has(known.field) && !(known.field == Field::fixed_cost && has_sizes))
      fields.push_back(known.field);
  }
  return fields;
}

int ColumnMap::score() const {
  int total = 0;
  for (const FieldName& known : columns_of(table)) {
    if (has(known.field) && !sources[known.field]->columns.empty()) total += known.required ? required_score : 1;
  }
  return total;
}

bool ColumnMap::names_zones() const {
  const std::optional<std::size_t> column = column_of(Field::from);
  return table == Table::commodities && column && squeezed(titles[*column]).find("zone") != std::string::npos;
}

bool ColumnMap::is_geographic() const {
  const auto is_longitude = [](std::string_view name) {
    const std::string letters = squeezed(name);
    return letters.find("lon") != std::string::npos || letters.find("lng") != std::string::npos;
  };
  if (!has(Field::x)) return false;
  const FieldSource& x = *sources[Field::x];
  return (x.choice != nullptr && is_longitude(x.choice->name)) ||
         (!x.columns.empty() && is_longitude(titles[x.columns.front()]));
}

}  // namespace ndcl

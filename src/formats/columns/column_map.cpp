#include "formats/columns/column_map.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <utility>

#include "formats/columns/units.hpp"

namespace ndcl {
namespace {

/// A required field tells more of a header than all the optional ones that a title could name by chance.
constexpr int required_score = 8;

}  // namespace

ColumnMap::ColumnMap(Table kind, std::vector<std::string> headings, std::span<const ColumnChoice> choices,
                     bool are_straight)
    : table(kind), titles(std::move(headings)), is_measured_(are_straight) {
  match_titles();
  // The other choices depend on whether there are lines.
  for (const bool of_lines : {true, false}) {
    for (const ColumnChoice& choice : choices) {
      if (choice.table == table && (choice.field == Field::geometry) == of_lines) follow(choice);
    }
    is_measured_ = is_measured_ || (table == Table::arcs && has(Field::geometry));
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
  multiply_rates();
}

std::optional<std::size_t> ColumnMap::column_of_lengths() const {
  if (has(Field::length)) return repeated[Field::length] ? std::nullopt : column_of(Field::length);
  const auto is_length = [](const std::string& title) { return Unit(unit_in(title)).is_length(); };
  if (std::ranges::count_if(titles, is_length) != 1) return std::nullopt;
  return std::ranges::find_if(titles, is_length) - titles.begin();
}

/// An arc's price per km becomes that of the whole arc, and a penalty per tonne that of a whole copy, where the row
/// says in a known unit how much that is.
void ColumnMap::multiply_rates() {
  for (const FieldName& known : columns_of(table)) {
    const std::optional<std::size_t> price = column_of(known.field);
    if (!price || !is_price(known.field) || sources[known.field]->choice != nullptr || repeated[known.field]) continue;
    const Rate rate(unit_in(titles[*price]));
    const bool by_length = table == Table::arcs && rate.per_length;
    if (!by_length && !(known.field == Field::unserved_cost && table == Table::commodities && rate.per_load)) continue;
    const std::optional<std::size_t> amount = by_length ? column_of_lengths() : column_of(Field::demand);
    const Unit& priced = by_length ? *rate.per_length : *rate.per_load;
    if (const Unit unit(amount ? unit_in(titles[*amount]) : ""); unit.base == priced.base)
      sources[known.field] = FieldSource::computed({std::array{*price, *amount}, {unit.scale, priced.scale}});
  }
}

void ColumnMap::match_titles() {
  ByField<std::vector<std::pair<std::size_t, std::size_t>>> ranked;
  for (std::size_t column = 0; column < titles.size(); ++column) {
    if (const std::optional<Heading> heading = match_with_unit(table, titles[column]))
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
  if (choice.is_default && has(choice.field)) return;
  try {
    sources[choice.field] = FieldSource::chosen(choice, titles, is_measured_);
    rivals[choice.field].clear();
    repeated[choice.field] = false;
  } catch (const InputError& error) {
    if (!choice.is_optional && fault.empty()) fault = fmt::format("{}: {}", choice.option(), error.what());
  }
}

void ColumnMap::drop_repeated_extensions() {
  for (const FieldName& known : columns_of(table)) {
    if (is_newer(known.field) && std::exchange(repeated[known.field], false)) sources[known.field].reset();
  }
}

void ColumnMap::settle_sizes(bool has_size_table, bool prices_by_length) {
  has_sizes = has_size_table || has(Field::sizes);
  if (!prices_by_length && !has(Field::sizes) && has(Field::length) && sources[Field::length]->choice == nullptr) {
    shown_length = column_of(Field::length);
    sources[Field::length].reset();
  }
  if (!prices_by_length || has(Field::length)) return;
  if (const std::optional<std::size_t> column = column_of_lengths()) {
    sources[Field::length] = FieldSource{{*column}};
  } else if (is_measured_) {
    sources[Field::length] = FieldSource::computed({});
  }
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
    // A line has two ends.
    const bool is_implied = known.field == Field::fixed_cost ? has_sizes : known.field <= Field::to && is_measured_;
    if (known.required && !has(known.field) && !is_implied) fields.push_back(known.field);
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

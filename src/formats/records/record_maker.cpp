#include "formats/records/record_maker.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "formats/columns/column_advice.hpp"
#include "formats/records/link_fields.hpp"
#include "formats/tables/cell_text.hpp"
#include "formats/tables/duration.hpp"
#include "formats/tables/written_number.hpp"
#include "rules/protection/model/protection.hpp"

namespace ndcl {
namespace {

/// A second one already gives the warning.
constexpr std::size_t most_currencies = 2;

/// NA may be the name of a node, so only these fields take it for an empty cell.
bool may_be_missing(Field field) { return field > Field::to || is_newer(field); }

/// What an empty cell stands for, where a user may not expect it. Elsewhere it is plainly "none".
std::string_view surprising_default(Field field) {
  if (field == Field::capacity) return "unlimited";
  if (field == Field::time) return "0";
  return field == Field::max_units || field == Field::demand || field == Field::count ? "1" : "";
}

bool starts_as_number(std::string_view text) { return !text.empty() && text.front() >= '0' && text.front() <= '9'; }

}  // namespace

RecordMaker::RecordMaker(const Source& source, ColumnMap columns, Shape shape, const ReadOptions& options,
                         std::function<std::optional<double>(std::string_view)> read_number)
    : source_(source),
      columns_(std::move(columns)),
      shape_(shape),
      options_(options),
      record_{&source, 0, {}, std::move(read_number)},
      seen_(columns_.titles.size()) {
  record_.shows_blanks = shape_ == Shape::table && !source.omits_defaults;
  for (const FieldName& known : columns_of(columns_.table)) {
    if (!columns_.has(known.field)) continue;
    const FieldSource& origin = *columns_.sources[known.field];
    fields_.push_back(known.field);
    record_.is_chosen[known.field] = origin.choice != nullptr;
  }
  std::vector<bool> used = columns_.used();
  for (const Field field : fields_) {
    const bool reads_rivals = shape_ == Shape::graph || (columns_.table == Table::nodes && field == Field::id);
    for (const std::size_t rival : columns_.rivals[field]) used[rival] = used[rival] || reads_rivals;
  }
  for (std::size_t column = 0; column < used.size(); ++column) {
    if (!used[column] && column != columns_.shown_length) unused_.push_back(column);
  }
}

std::string_view RecordMaker::cell_for(Field field, std::size_t column) {
  const std::string_view text = cell(column);
  if (source_.is_unusable(text)) record_.place().fail(unusable_cause(text));
  if (!may_be_missing(field) || !is_missing(text) || (field == Field::protection && protection_named(text)))
    return text;
  if (!first_empty_[field] && field != Field::x && field != Field::y && field != Field::geometry)
    first_empty_[field] = Found{record_.offset, std::string(text)};
  return {};
}

std::string_view RecordMaker::column_for(Field field) {
  std::string_view text = cell_for(field, *columns_.column_of(field));
  if (shape_ == Shape::table) {
    if (field > Field::to && !text.empty()) note_currency(field, text);
    return text;
  }
  if (columns_.table == Table::nodes && field == Field::id) return text;
  for (const std::size_t rival : columns_.rivals[field]) {
    const std::string_view other = cell_for(field, rival);
    if (text.empty()) text = other;
    if (!other.empty() && other != text) seen_[rival].has_value = true;
  }
  return text;
}

std::string_view RecordMaker::formula_for(Field field) {
  const FieldSource& origin = *columns_.sources[field];
  const auto fail = [&](std::size_t column, const std::string& cause) {
    record_.place().fail(fmt::format("{} needs a number in {}, but this row has {}", origin.name(columns_.table, field),
                                     excerpt(columns_.titles[column]), cause));
  };
  operands_.clear();
  for (const std::size_t column : origin.columns) {
    const std::string_view text = cell_for(field, column);
    if (text.empty() && (field == Field::unit_cost ||
                         (field == Field::fixed_cost && !columns_.has_sizes && columns_.table == Table::arcs)))
      fail(column, "none");
    // Without its amount, a price that is there would be dropped unseen.
    if (text.empty() && origin.choice == nullptr && !operands_.empty()) fail(column, "none");
    if (text.empty()) return {};
    std::optional<double> value = record_.read_number ? record_.read_number(text) : parse_number(text);
    if (!value && is_unlimited(text)) value = unlimited_capacity;
    const std::optional<Quotient> operand = value ? Quotient{*value} : duration_in(text, column);
    if (!operand) fail(column, excerpt(text));
    operands_.push_back(*operand);
  }
  if (origin.formula->has_distance()) {
    record_.pending.push_back({field, &origin, operands_});
    return "0";
  }
  const std::optional<double> value = origin.formula->value(field, operands_);
  if (!value) record_.place().fail(describe_undefined(origin, columns_.table, field));
  return computed_[field] = fmt::to_string(*value);
}

std::optional<Quotient> RecordMaker::duration_in(std::string_view text, std::optional<std::size_t> column) {
  constexpr double hour = 3600;
  std::optional<double> seconds = parse_duration(text);
  if (!seconds) return std::nullopt;
  if (!column) return Quotient{*seconds, hour};
  const auto [entry, is_new] = seconds_per_unit_.try_emplace(*column, hour);
  double& per_unit = entry->second;
  if (const Unit unit(is_new ? unit_of(*column) : ""); unit.is_time()) per_unit = unit.scale;
  if (per_unit >= hour) return Quotient{*seconds, per_unit};
  const double short_seconds = *parse_duration(text, true);
  if (short_seconds != seconds && !std::exchange(has_short_duration_, true)) {
    record_.place().warn(options_, fmt::format("under {}, {} is read as minutes and seconds, here and below; write "
                                               "hours as h:mm:ss, or head the column (h)",
                                               excerpt(columns_.titles[*column]), excerpt(text)));
  }
  return Quotient{short_seconds, per_unit};
}

void RecordMaker::read_durations() {
  const std::string_view change = record_.cells[Field::change];
  const bool changes_time =
      !change.empty() && squeezed(change).ends_with("time") && !squeezed(change).starts_with("scale");
  for (const Field field : fields_) {
    std::string_view& text = record_.cells[field];
    if (text.empty() || !(field == Field::value ? changes_time : is_time(field))) continue;
    const std::optional<std::size_t> column = columns_.column_of(field);
    if (const std::optional<Quotient> duration = duration_in(text, column)) {
      text = computed_[field] = fmt::to_string(rounded_for(field, *duration));
      record_.is_computed[field] = true;
      has_durations_[field] = has_durations_[field] || column;
    } else if (column && !has_numbers_[field]) {
      const WrittenNumber number(text);
      const double value = number.by_point.value_or(number.by_comma.value_or(0));
      has_numbers_[field] = value != 0 && std::isfinite(value);
    }
  }
}

// What is no certain number stays text, for which LinkFields drops the column with a warning.
void RecordMaker::read_shown_length(std::string_view text) {
  if (is_blank(text)) return;
  const WrittenNumber number(text);
  const bool is_point = !doubts_points_ && text.find(',') == std::string_view::npos;
  const char mark = options_.decimal_mark.value_or(number.mark() != 0 ? number.mark() : '.');
  const bool is_certain = !number.is_ambiguous() || options_.decimal_mark || is_point;
  const std::optional<double> value = is_point && parse_number(text) ? parse_number(text) : number.with(mark);
  record_.cells[Field::length] = computed_[Field::length] = value && is_certain ? fmt::to_string(*value) : "?";
  record_.is_computed[Field::length] = true;
}

void RecordMaker::set_units(std::span<const std::string_view> cells) { units_.assign(cells.begin(), cells.end()); }

std::string RecordMaker::unit_of(std::size_t column) const {
  const std::string& title = columns_.titles[column];
  if (column >= units_.size() || is_blank(units_[column]) || units_[column] == title) return unit_in(title);
  const auto [outside, inside] = split_unit(units_[column]);
  return std::string(outside.empty() ? inside : outside);
}

void RecordMaker::note_currency(Field field, std::string_view text) {
  std::vector<Found>& found = currencies_[field];
  if ((starts_as_number(text) && starts_as_number(text.substr(text.size() - 1))) || found.size() == most_currencies)
    return;
  const std::string_view currency = Price(text).currency;
  if (!currency.empty() && std::ranges::count(found, currency, &Found::text) == 0)
    found.push_back({record_.offset, std::string(currency)});
}

void RecordMaker::note_empty_cells() {
  // A size's defaults mean nothing for an arc with sizes, or for the row that states no size.
  const Table table = columns_.table;
  const bool has_no_size = (table == Table::arcs && record_.cells[Field::fixed_cost].empty()) ||
                           (table == Table::sizes && record_.cells[Field::capacity].empty());
  for (const Field field : fields_) {
    if (has_no_size && field != Field::time) continue;
    if (record_.cells[field].empty() && !first_empty_[field] && !surprising_default(field).empty())
      first_empty_[field] = Found{record_.offset, {}};
  }
}

// Gephi writes Directed or Undirected under Type, and GMNS true or false under directed.
void RecordMaker::read_directed() {
  const std::string_view text = record_.cells[Field::directed];
  const std::optional<std::size_t> column = columns_.column_of(Field::directed);
  const bool is_type =
      column && !record_.is_chosen[Field::directed] && squeezed(columns_.titles[*column]) != "directed";
  const std::string word = folded_name(text);
  const bool is_truth = !is_type && truth_named(text);
  const bool fits = is_truth || is_among(word, " directed undirected mutual ");
  record_.is_undirected = fits && !(is_truth ? *truth_named(text) : word == "directed");
  has_directed_ = has_directed_ || fits;
  if (!fits && !text.empty() && !odd_directed_) odd_directed_ = Found{record_.offset, std::string(text)};
}

void RecordMaker::add_labels() {
  record_.labels.clear();
  for (const std::size_t column : columns_.rivals[Field::id]) {
    const std::string& title = columns_.titles[column];
    // Many nodes may lie in one city.
    const bool is_name = shape_ == Shape::graph && !is_among(squeezed(title), " city place ");
    if (!cell(column).empty() && !source_.is_unusable(cell(column)))
      record_.labels.push_back({cell(column), title, is_name});
  }
}

Record& RecordMaker::make(std::span<const std::string_view> cells, std::size_t offset) {
  cells_ = cells;
  record_.offset = offset;
  record_.cells = {};
  record_.is_undirected = false;
  record_.pending.clear();
  for (const Field field : fields_) {
    const FieldSource& origin = *columns_.sources[field];
    record_.is_computed[field] = !origin.is_column();
    record_.cells[field] = origin.is_column() ? column_for(field) : origin.formula ? formula_for(field) : origin.text;
  }
  read_durations();
  if (columns_.shown_length) read_shown_length(cell(*columns_.shown_length));
  for (const std::size_t column : unused_) {
    if (column >= cells.size()) break;
    Seen& seen = seen_[column];
    if (seen.has_value || is_blank(cells[column])) continue;
    const WrittenNumber number(cells[column]);
    seen = {true, number.by_point || number.by_comma || parse_duration(cells[column])};
  }
  if (columns_.has(Field::directed)) read_directed();
  if (columns_.table == Table::nodes) add_labels();
  note_empty_cells();
  return record_;
}

void RecordMaker::warn_of_ignored(std::size_t header) const {
  std::vector<IgnoredColumn> ignored;
  for (std::size_t column = 0; column < seen_.size(); ++column) {
    const std::string& title = columns_.titles[column];
    const bool is_other = odd_directed_ && !has_directed_ && columns_.column_of(Field::directed) == column;
    const bool is_idle = shape_ == Shape::table && !title.empty() && std::ranges::binary_search(unused_, column);
    if (title.empty() && seen_[column].has_value) {
      source_.warn(options_, header, fmt::format("column {} has no heading, and is ignored", column + 1));
    } else if (is_other || is_idle || (seen_[column].has_value && !title.starts_with('@'))) {
      ignored.push_back({title, seen_[column].has_number});
    }
  }
  if (odd_directed_ && has_directed_) {
    source_.warn(options_, odd_directed_->offset,
                 fmt::format("{} says neither directed nor undirected, so such a row is read as directed",
                             excerpt(odd_directed_->text)));
  }
  if (ignored.empty()) return;
  std::vector<Field> settled;
  if (options_.capacity || columns_.has_sizes) settled.push_back(Field::capacity);
  if (columns_.has_sizes) settled.push_back(Field::max_units);
  const char* kind = shape_ == Shape::table          ? "columns"
                     : columns_.table == Table::arcs ? "edge attributes"
                                                     : "node attributes";
  source_.warn(options_, header, fmt::format("ignored {}: {}", kind, describe_ignored(columns_, ignored, settled)));
}

void RecordMaker::warn_of_empty_cells() const {
  for (const Field field : fields_) {
    const std::optional<Found>& first = first_empty_[field];
    if (!first || columns_.table == Table::changes || (field == Field::capacity && options_.capacity)) continue;
    const std::string_view name = name_of(columns_.table, field);
    const std::string_view value = surprising_default(field);
    const std::string what = first->text.empty()
                                 ? fmt::format("an {} {}", shape_ == Shape::table ? "empty" : "absent", name)
                                 : fmt::format("the {} {}", name, excerpt(first->text));
    source_.warn(options_, first->offset,
                 fmt::format("{} is read as {}, here and below", what, value.empty() ? "empty" : value));
  }
}

void RecordMaker::add_units_to(StatedUnits& units, std::size_t header) const {
  for (const Field field : fields_) {
    if (field <= Field::to || (field == Field::capacity && columns_.table == Table::arcs && options_.capacity))
      continue;
    FieldUnit stated{
        columns_.table,     field, *columns_.sources[field], {}, {}, {&source_, header}, has_durations_[field],
        has_numbers_[field]};
    for (const std::size_t column : stated.source.columns) {
      stated.titles.push_back(columns_.titles[column]);
      // A price that its headings have multiplied keeps their units.
      stated.units.push_back(stated.source.formula && !stated.source.choice ? unit_in(columns_.titles[column])
                                                                            : unit_of(column));
    }
    units.add(stated);
    // A heading's k€ over cells in € says that they are thousands.
    if (currencies_[field].size() == 1 && !Rate(stated.units.front()).subject.empty()) continue;
    for (const Found& currency : currencies_[field]) {
      stated.units = {currency.text};
      stated.place.offset = currency.offset;
      units.add(stated);
    }
  }
}

std::string describe_undefined(const FieldSource& source, Table table, Field field) {
  return source.name(table, field) + " divides by 0 in this row, or has no value with an infinite cell";
}

}  // namespace ndcl

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "formats/csv.hpp"
#include "formats/readers.hpp"
#include "formats/written_number.hpp"
#include "io/text_file.hpp"

namespace ndcl {
namespace {

constexpr int most_title_rows = 50;

/// A row that may be the header of a table.
struct Header {
  Header(Table table, const CsvReader& reader) : rest(reader.rest()), offset(reader.offset()) {
    ByField<std::size_t> ranks;
    for (const std::string_view text : reader.cells()) {
      titles.emplace_back(text);
      const std::optional<Heading> heading = match_heading(table, text);
      if (!heading || (columns[heading->field] && ranks[heading->field] < heading->rank)) continue;
      repeated[heading->field] = columns[heading->field] && ranks[heading->field] == heading->rank;
      columns[heading->field] = titles.size() - 1;
      ranks[heading->field] = heading->rank;
    }
    for (const FieldName& known : fields_of(table)) {
      if (known.required && !columns[known.field]) missing.push_back(known.name);
      if (columns[known.field]) score += known.required ? 8 : 1;
    }
  }

  /// For a table of arcs. A column that is dropped here is named among the ignored ones.
  void settle_link_columns(const SizeTable* sizes) {
    const bool needs_length = sizes != nullptr && sizes->prices_by_length();
    for (const Field field : link_fields) {
      if (!(field == Field::length && needs_length) && std::exchange(repeated[field], false)) columns[field].reset();
    }
    if (!needs_length && !columns[Field::sizes]) columns[Field::length].reset();
    if (columns[Field::sizes] || (sizes != nullptr && !sizes->empty())) std::erase(missing, "fixed_cost");
  }

  /// A column that is dropped here is named among the ignored ones too.
  void settle_service_columns() {
    for (const Field field : service_fields) {
      if (std::exchange(repeated[field], false)) columns[field].reset();
    }
  }

  /// The last column that each row must reach.
  [[nodiscard]] std::optional<std::size_t> last_needed() const {
    ByField<std::optional<std::size_t>> needed = columns;
    for (const Field field : link_fields) needed[field].reset();
    for (const Field field : service_fields) needed[field].reset();
    return std::ranges::max(needed.values);
  }

  CsvReader rest;
  std::size_t offset;
  std::vector<std::string> titles;
  ByField<std::optional<std::size_t>> columns;
  ByField<bool> repeated;
  std::vector<std::string_view> missing;
  int score = 0;
};

/// Under each separator, the first row with all required headings. Of those, or of all rows, the best.
std::optional<Header> find_header(const Source& source, Table table) {
  std::optional<Header> best;
  for (const char separator : {',', ';', '\t', '|'}) {
    if (source.is_sheet && separator != ',') break;
    CsvReader reader(source, separator);
    for (int row = 0; row < most_title_rows && reader.next(); ++row) {
      Header header(table, reader);
      const bool complete = header.missing.empty();
      if (!best || header.score > best->score) best = std::move(header);
      // One heading is all that nodes need, and a title may happen to be one.
      if (complete && (table != Table::nodes || reader.cells().size() > 1)) break;
    }
  }
  return best;
}

class TableReader {
 public:
  TableReader(const Source& source, Table table, const ReadOptions& options, Header header)
      : source_(source),
        table_(table),
        options_(options),
        header_(std::move(header)),
        reader_(header_.rest.rest()),
        last_needed_(header_.last_needed()),
        mark_(options.decimal_mark.value_or('\0')) {}

  void read(const std::function<void(const Record&)>& take) {
    check_header();
    // Such a column may hold something else, such as the hour 8.30, so the others have the first word on the mark.
    const auto has = [&](Field field) { return header_.columns[field].has_value(); };
    if (mark_ == 0 && std::ranges::any_of(service_fields, has)) mark_ = find_mark(false);
    Record record{&source_, 0, {}, [this](std::string_view text) { return read_number(text); }};
    ByField<bool> warned;
    bool any = false;
    for (; reader_.next(); any = true) {
      check_row();
      record.offset = reader_.offset();
      for (const FieldName& known : fields_of(table_)) {
        const std::size_t column = header_.columns[known.field].value_or(reader_.cells().size());
        record.cells[known.field] = column < reader_.cells().size() ? reader_.cells()[column] : "";
      }
      take(record);
      // The defaults mean nothing for an arc with sizes, or for the row that states no size.
      if (table_ == Table::changes || (table_ == Table::arcs && record.cells[Field::fixed_cost].empty()) ||
          (table_ == Table::sizes && record.cells[Field::capacity].empty()))
        continue;
      for (const Field field : {Field::capacity, Field::max_units, Field::demand, Field::count}) {
        if (!header_.columns[field] || !record.cells[field].empty() || std::exchange(warned[field], true)) continue;
        if (field == Field::capacity && options_.capacity) continue;
        warn(record.offset, fmt::format("an empty {} is read as {}, here and below", name_of(table_, field),
                                        field == Field::capacity ? "unlimited" : "1"));
      }
    }
    if (!any && table_ != Table::nodes && table_ != Table::sizes)
      warn(header_.offset, fmt::format("the table lists no {}", name_of(table_)));
  }

 private:
  void warn(std::size_t offset, const std::string& cause) const { source_.warn(options_, offset, cause); }

  void check_header() const {
    std::vector<std::string> ignored;
    for (std::size_t column = 0; column < header_.titles.size() && ignored.size() < most_ignored_names; ++column) {
      const bool used = std::ranges::count(header_.columns.values, std::optional(column)) > 0;
      if (!used && !header_.titles[column].empty()) ignored.push_back(excerpt(header_.titles[column]));
    }
    for (const FieldName& known : fields_of(table_)) {
      if (header_.repeated[known.field])
        source_.fail(header_.offset, fmt::format("two columns stand for '{}'; rename one of them", known.name));
    }
    if (!ignored.empty()) warn(header_.offset, fmt::format("ignored columns: {}", fmt::join(ignored, ", ")));
  }

  void check_row() const {
    const std::vector<std::string_view>& cells = reader_.cells();
    if (reader_.has_stray_quote()) {
      source_.fail(reader_.offset(), "a cell opens a quote that does not close it; write a quote inside one as two");
    }
    const std::size_t width = header_.titles.size();
    const auto blank = [](std::string_view cell) { return cell.empty(); };
    const bool wide = cells.size() > width && !std::all_of(cells.begin() + width, cells.end(), blank);
    if (!wide && (table_ == Table::changes || cells.size() > last_needed_)) return;
    source_.fail(
        reader_.offset(),
        fmt::format("this row has {} cells, but the header has {}{}", cells.size(), width,
                    wide ? "; put quotes around a cell that holds the separator, such as a decimal comma" : ""));
  }

  /// The decimal mark that a number in this row or below shows.
  [[nodiscard]] char find_mark(bool in_service_fields = true) const {
    CsvReader ahead = reader_.rest();
    for (const CsvReader* row = &reader_; row != nullptr; row = ahead.next() ? &ahead : nullptr) {
      for (const FieldName& known : fields_of(table_)) {
        const std::optional<std::size_t> column = header_.columns[known.field];
        if (known.field <= Field::to || !column || *column >= row->cells().size()) continue;
        if (!in_service_fields && is_service_field(known.field)) continue;
        if (const char mark = WrittenNumber(row->cells()[*column]).mark()) return mark;
      }
    }
    return 0;
  }

  std::optional<double> read_number(std::string_view text) {
    const WrittenNumber number(text);
    if (mark_ == 0) mark_ = number.is_ambiguous() ? find_mark() : number.mark();
    if (mark_ == 0 && number.is_ambiguous()) {
      const std::string choice = fmt::format("{} is {} with --decimal point, and {} with --decimal comma",
                                             excerpt(text), *number.by_point, *number.by_comma);
      // Where the comma is the decimal mark, spreadsheets separate cells by something else.
      if (reader_.separator() != ',') source_.fail(reader_.offset(), choice + "; no other number shows which is meant");
      if (text.find(',') != std::string_view::npos) warn(reader_.offset(), choice + "; the first is taken");
      mark_ = '.';
    }
    if (number.mark() != 0 && number.mark() != mark_) {
      source_.fail(
          reader_.offset(),
          fmt::format("{} does not go with the decimal {} of {}", excerpt(text), mark_ == '.' ? "point" : "comma",
                      options_.decimal_mark ? "--decimal" : "other numbers; write them all alike"));
    }
    return number.with(mark_);
  }

  const Source& source_;
  Table table_;
  const ReadOptions& options_;
  Header header_;
  CsvReader reader_;
  std::optional<std::size_t> last_needed_;
  char mark_;
};

}  // namespace

TableLook look_for(const Source& source, Table table, const ReadOptions& /*options*/) {
  const std::optional<Header> header = find_header(source, table);
  if (!header) return {};
  TableLook look{.is_complete = header->missing.empty()};
  for (const FieldName& known : fields_of(table)) {
    if (header->columns[known.field]) look.fields.push_back(known.field);
  }
  return look;
}

bool resembles_table(const Source& source, Table table) {
  const std::optional<Header> header = find_header(source, table);
  return header && std::ssize(header->missing) < std::ranges::count(fields_of(table), true, &FieldName::required);
}

void read_table(const Source& source, Table table, const ReadOptions& options,
                const std::function<void(const Record&)>& take, const SizeTable* sizes) {
  std::optional<Header> header = find_header(source, table);
  if (!header) throw InputError(source.name, 0, "the file is empty");
  const auto has = [&](Field field) { return header->columns[field].has_value(); };
  if ((table == Table::arcs || table == Table::commodities) && !has(Field::demand) && !has(Field::fixed_cost) &&
      !has(Field::unit_cost)) {
    const std::optional<Header> other = find_header(source, table == Table::arcs ? Table::commodities : Table::arcs);
    if (other && other->missing.empty()) {
      source.fail(other->offset,
                  table == Table::arcs
                      ? "has no fixed_cost and no unit_cost, like a table of commodities; are the files swapped?"
                      : "has the costs of a table of arcs, not commodities; are the files swapped?");
    }
  }
  if (table == Table::arcs) header->settle_link_columns(sizes);
  if (table != Table::changes) header->settle_service_columns();
  if (!header->missing.empty()) {
    const bool lacks_sizes = header->missing == std::vector<std::string_view>{"fixed_cost"};
    source.fail(header->offset, fmt::format("the header of the {} has no column '{}'{}", name_of(table),
                                            fmt::join(header->missing, "' and no '"),
                                            lacks_sizes ? "; add it, or name a table of sizes with --sizes" : ""));
  }
  TableReader(source, table, options, std::move(*header)).read(take);
}

}  // namespace ndcl

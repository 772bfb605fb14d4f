#include "formats/tables/table_numbers.hpp"

#include <fmt/format.h>

#include <utility>

#include "formats/tables/written_number.hpp"
#include "io/text_file.hpp"

namespace ndcl {

TableNumbers::TableNumbers(const Source& source, const CsvReader& rows, const ReadOptions& options,
                           ColumnFilter holds_numbers)
    : source_(source),
      rows_(rows),
      options_(options),
      holds_numbers_(std::move(holds_numbers)),
      mark_(options.decimal_mark.value_or('\0')) {}

void TableNumbers::settle_by(const ColumnFilter& counts) {
  if (mark_ == 0) mark_ = find_mark(counts);
}

// A sheet quotes its text, so a cell that follows a separator directly is stored as a number, and has no mark.
bool TableNumbers::is_sheets_number(std::string_view text) const {
  const std::less<const char*> before;
  const char* begin = source_.text.data();
  return source_.is_sheet && before(begin, text.data()) && before(text.data(), begin + source_.text.size()) &&
         (text.data()[-1] == ',' || text.data()[-1] == '\n');
}

/// The mark that a number in this row or below shows.
char TableNumbers::find_mark(const ColumnFilter& counts) const {
  CsvReader ahead = rows_.rest();
  for (const CsvReader* row = &rows_; row != nullptr; row = ahead.next() ? &ahead : nullptr) {
    for (std::size_t column = 0; column < row->cells().size(); ++column) {
      const std::string_view cell = row->cells()[column];
      if (cell.empty() || !counts(column) || is_sheets_number(cell)) continue;
      if (const char mark = WrittenNumber(cell).mark()) return mark;
    }
  }
  return 0;
}

void TableNumbers::assume_point(std::string_view text, double by_point, double by_comma) {
  const std::string choice =
      fmt::format("{} is {} with --decimal point, and {} with --decimal comma", excerpt(text), by_point, by_comma);
  // Where the comma is the decimal mark, spreadsheets separate cells by something else.
  if (rows_.separator() != ',') source_.fail(rows_.offset(), choice + "; no other number shows which is meant");
  if (source_.is_sheet || text.find(',') != std::string_view::npos)
    source_.warn(options_, rows_.offset(), choice + "; the first is taken");
  mark_ = '.';
}

std::optional<double> TableNumbers::read(std::string_view text) {
  if (is_sheets_number(text)) return parse_number(text);
  const WrittenNumber number(text);
  if (mark_ == 0) mark_ = number.is_ambiguous() ? find_mark(holds_numbers_) : number.mark();
  if (mark_ == 0 && number.is_ambiguous()) assume_point(text, *number.by_point, *number.by_comma);
  if (number.mark() != 0 && number.mark() != mark_) {
    source_.fail(
        rows_.offset(),
        fmt::format("{} does not go with the decimal {} of {}", excerpt(text), mark_ == '.' ? "point" : "comma",
                    options_.decimal_mark ? "--decimal" : "other numbers; write them all alike"));
  }
  return number.with(mark_);
}

}  // namespace ndcl

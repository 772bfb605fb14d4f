#pragma once

#include <deque>
#include <initializer_list>
#include <string>
#include <string_view>
#include <vector>

#include "io/source.hpp"

namespace ndcl {

/// Walks over the rows that are not blank. Cells are trimmed, unquoted, and freed of the guard of csv_text().
class CsvReader {
 public:
  CsvReader(const Source& source, char separator) : source_(&source), text_(source.text), separator_(separator) {}

  /// False at the end of the text.
  bool next();

  [[nodiscard]] const std::vector<std::string_view>& cells() const { return cells_; }
  [[nodiscard]] std::size_t offset() const { return row_; }
  [[nodiscard]] char separator() const { return separator_; }
  /// Whether a cell of the row has a quote that does not close it. Such a cell is taken as it stands.
  [[nodiscard]] bool has_stray_quote() const { return stray_quote_; }
  /// A reader that goes on after the current row.
  [[nodiscard]] CsvReader rest() const;

 private:
  [[nodiscard]] bool ends_cell(std::size_t at) const;
  [[nodiscard]] std::size_t skip_spaces(std::size_t at) const;
  std::string_view read_cell();
  bool read_quoted(std::string_view& cell);

  const Source* source_;
  std::string_view text_;
  char separator_;
  std::size_t at_ = 0;
  std::size_t row_ = 0;
  bool stray_quote_ = false;
  std::vector<std::string_view> cells_;
  std::deque<std::string> unescaped_;
};

/// The text as a cell. What a spreadsheet would take for a formula gets an apostrophe in front.
std::string csv_text(std::string_view text);

}  // namespace ndcl

#pragma once

#include <functional>
#include <optional>
#include <string_view>

#include "formats/tables/csv.hpp"

namespace ndcl {

/// Reads the numbers of one table with one decimal mark: that of the options, or else the one that its numbers show.
class TableNumbers {
 public:
  using ColumnFilter = std::function<bool(std::size_t)>;

  /// `rows` stands at the row whose cells are read, and must outlive this.
  TableNumbers(const Source& source, const CsvReader& rows, const ReadOptions& options, ColumnFilter holds_numbers);

  /// Takes the mark from these columns, if they show one.
  void settle_by(const ColumnFilter& counts);
  /// None if the text is no number. Throws if it is ambiguous, or has the other mark.
  std::optional<double> read(std::string_view text);

 private:
  [[nodiscard]] bool is_sheets_number(std::string_view text) const;
  [[nodiscard]] char find_mark(const ColumnFilter& counts) const;
  void assume_point(std::string_view text, double by_point, double by_comma);

  const Source& source_;
  const CsvReader& rows_;
  const ReadOptions& options_;
  ColumnFilter holds_numbers_;
  char mark_;  ///< 0 until it is known.
};

}  // namespace ndcl

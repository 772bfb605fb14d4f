#pragma once

#include <cstdint>
#include <deque>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "io/source.hpp"

namespace ndcl {

/// Rows and columns count from 1.
struct CellPlace {
  // The size of an Excel sheet.
  static constexpr std::uint32_t most_rows = 1'048'576;
  static constexpr std::uint32_t most_columns = 16'384;

  /// From a reference such as "B7". None if it is no such thing, or lies outside a sheet.
  static std::optional<CellPlace> named(std::string_view reference);
  [[nodiscard]] std::string name() const;
  auto operator<=>(const CellPlace&) const = default;

  std::uint32_t row = 0;
  std::uint32_t column = 0;
};

struct CellRange {
  /// From a reference such as "B7:C9", or "B7" alone.
  static std::optional<CellRange> named(std::string_view reference);

  [[nodiscard]] bool holds(CellPlace place) const {
    return first.row <= place.row && place.row <= last.row && first.column <= place.column &&
           place.column <= last.column;
  }

  CellPlace first;
  CellPlace last;
};

/// Adds the text in quotes, and guarded so that CsvReader gives it back. An empty text adds nothing.
void append_quoted(std::string& csv, std::string_view text);

/// Texts in their CSV form, by number.
class CellTexts {
 public:
  void add_quoted(std::string_view text);
  void add_bare(std::string_view text);

  [[nodiscard]] std::size_t size() const { return ends_.size() - 1; }
  [[nodiscard]] std::string_view operator[](std::size_t index) const {
    return std::string_view(letters_).substr(ends_[index], ends_[index + 1] - ends_[index]);
  }

 private:
  std::string letters_;
  std::deque<std::size_t> ends_{0};
};

/// The filled cells of a sheet. It knows the size of their CSV before any shared string or gap is spelt out.
class SheetGrid {
 public:
  explicit SheetGrid(const CellTexts& shared) : shared_(shared) {}

  // Each cell must lie after last().
  void add_number(CellPlace place, std::string_view digits);
  void add_text(CellPlace place, std::string_view text);
  void add_shared(CellPlace place, std::uint32_t index);
  /// A formula without a value. An array formula also stands for the cells up to `corner` that are empty or 0.
  void add_uncomputed(CellPlace place, std::string_view formula, CellPlace corner);
  void add_error(CellPlace place, std::string_view error);
  void merge(CellRange range) { merged_.push_back(range); }

  [[nodiscard]] CellPlace last() const { return last_; }
  /// The first cell in the last column.
  [[nodiscard]] CellPlace rightmost() const { return rightmost_; }
  [[nodiscard]] std::size_t filled_rows() const { return filled_rows_; }
  /// An upper bound, but for what merged cells repeat.
  [[nodiscard]] std::size_t csv_bytes() const;
  /// A line for each row. All that are not blank are equally wide, as in a spreadsheet's export.
  /// `totals` become the sheet's own. False if merged cells take the text beyond `most_bytes`.
  bool write(Source& sheet, bool keeps_blank_columns, std::vector<CellRange> totals, std::size_t most_bytes) const;

 private:
  struct Cell {
    std::uint32_t row;
    std::uint16_t column;
    bool is_shared;
    std::uint32_t text;
  };

  [[nodiscard]] std::string_view text_of(const Cell& cell) const {
    return (cell.is_shared ? shared_ : own_)[cell.text];
  }
  void add(CellPlace place, bool is_shared, std::size_t text);

  const CellTexts& shared_;
  CellTexts own_;
  std::deque<Cell> cells_;
  std::vector<CellRange> uncomputed_;
  std::vector<CellRange> merged_;
  CellPlace last_;
  CellPlace rightmost_;
  std::uint32_t width_ = 0;
  std::size_t filled_rows_ = 0;
  std::size_t text_bytes_ = 0;
};

}  // namespace ndcl

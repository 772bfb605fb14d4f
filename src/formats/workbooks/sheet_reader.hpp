#pragma once

#include <map>
#include <string>
#include <vector>

#include "formats/workbooks/cell_format.hpp"
#include "formats/workbooks/sheet_grid.hpp"
#include "formats/workbooks/workbook_part.hpp"

namespace ndcl {

/// What the other parts of a workbook say about the cells of its sheets.
struct CellContext {
  CellTexts strings;
  std::vector<std::uint32_t> style_formats;     ///< The number format of each style.
  std::map<std::uint32_t, CellFormat> formats;  ///< One that is absent is plain.
  bool counts_from_1904 = false;
  bool stores_placeholders = false;  ///< Its writer stores 0 for a formula that it has not computed.
  bool may_be_stale = true;          ///< Nothing shows that its formulas were computed after its last change.
};

/// Reads a worksheet's XML into a grid.
class SheetReader : public PartReader {
 public:
  /// A sheet whose CSV would exceed `most_bytes` is refused. With `only_top`, it stops where headings no longer come.
  SheetReader(std::string name, const CellContext& context, std::size_t most_bytes, bool only_top);

  /// Once all is read. `totals` are the rows that the sheet's tables declare as such.
  [[nodiscard]] Source table(const std::vector<CellRange>& totals) const;
  [[nodiscard]] const SheetGrid& grid() const { return grid_; }
  /// Of those that hold anything.
  [[nodiscard]] const std::vector<std::uint32_t>& hidden_rows() const { return hidden_rows_; }

 private:
  enum class Type { number, shared, inline_string, formula_string, boolean, error, date };
  enum class Inside { nothing, value, formula, string };

  void open(std::string_view name, const XmlAttributes& attributes) override;
  void close(std::string_view name) override;
  void collect(std::string_view text) override;
  [[noreturn]] void fail(const std::string& cause) const override;

  void begin_row(const XmlAttributes& attributes);
  void begin_cell(const XmlAttributes& attributes);
  void begin_formula(const XmlAttributes& attributes);
  void end_cell();
  [[nodiscard]] bool is_uncomputed() const;
  [[nodiscard]] bool is_result() const;
  void add_value();
  void add_number(std::string_view text);
  [[nodiscard]] const CellFormat* format() const;
  void check_size();
  [[nodiscard]] std::string oversize_cause() const;

  const CellContext& context_;
  std::size_t most_bytes_;
  bool only_top_;
  SheetGrid grid_;
  std::vector<std::uint32_t> hidden_rows_;
  std::map<std::uint32_t, CellRange> results_;  ///< By column: from the first to the last result of a formula.
  std::vector<CellRange> arrays_;               ///< Of the latest array formulas.
  bool may_be_stale_;
  bool in_data_ = false;
  bool in_cell_ = false;
  bool is_hidden_ = false;

  // The current cell.
  CellPlace place_;
  CellPlace corner_;  ///< Of the range of its formula.
  Type type_ = Type::number;
  Inside inside_ = Inside::nothing;
  std::uint32_t style_ = 0;
  bool has_value_ = false;
  bool has_formula_ = false;
  std::string value_;
  std::string formula_;
};

}  // namespace ndcl

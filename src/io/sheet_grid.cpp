#include "io/sheet_grid.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>

#include "io/source.hpp"
#include "io/text_file.hpp"

namespace ndcl {
namespace {

constexpr std::uint32_t column_letters = 26;

}  // namespace

std::optional<CellPlace> CellPlace::named(std::string_view reference) {
  CellPlace place;
  const char* at = reference.data();
  const char* const end = at + reference.size();
  for (; at != end && *at >= 'A' && *at <= 'Z' && place.column <= most_columns; ++at)
    place.column = place.column * column_letters + (*at - 'A' + 1);
  if (std::from_chars(at, end, place.row).ptr != end) return std::nullopt;
  if (place.row < 1 || place.row > most_rows || place.column < 1 || place.column > most_columns) return std::nullopt;
  return place;
}

std::string CellPlace::name() const {
  std::string text = fmt::to_string(row);
  for (std::uint32_t rest = column; rest > 0; rest = (rest - 1) / column_letters)
    text.insert(text.begin(), static_cast<char>('A' + (rest - 1) % column_letters));
  return text;
}

void CellTexts::add_quoted(std::string_view text) {
  if (text.empty()) return add_bare(text);
  letters_ += looks_like_formula(text) ? "\"'" : "\"";
  for (std::size_t quote = 0; (quote = text.find('"')) != std::string_view::npos; text.remove_prefix(quote + 1))
    letters_.append(text.substr(0, quote + 1)).push_back('"');
  letters_ += text;
  add_bare("\"");
}

void CellTexts::add_bare(std::string_view text) {
  letters_ += text;
  ends_.push_back(letters_.size());
}

void SheetGrid::add(CellPlace place, bool is_shared, std::size_t text) {
  const Cell cell{place.row, static_cast<std::uint16_t>(place.column), is_shared, static_cast<std::uint32_t>(text)};
  const std::size_t bytes = text_of(cell).size();
  if (bytes == 0) return;
  cells_.push_back(cell);
  text_bytes_ += bytes;
  if (place.row != last_.row) ++filled_rows_;
  if (place.column > rightmost_.column) rightmost_ = place;
  width_ = std::max(width_, place.column);
  last_ = place;
}

void SheetGrid::add_number(CellPlace place, std::string_view digits) {
  own_.add_bare(digits);
  add(place, false, own_.size() - 1);
}

void SheetGrid::add_text(CellPlace place, std::string_view text) {
  own_.add_quoted(text);
  add(place, false, own_.size() - 1);
}

void SheetGrid::add_shared(CellPlace place, std::uint32_t index) { add(place, true, index); }

void SheetGrid::add_uncomputed(CellPlace place, std::string_view formula, CellPlace corner) {
  add_text(place, fmt::format("{}={}", uncomputed_mark, formula));
  if (corner <= place) return;
  uncomputed_.push_back({place, corner});
  width_ = std::max(width_, corner.column);
}

std::size_t SheetGrid::csv_bytes() const {
  // A comma, and perhaps the mark with its sign and quotes.
  const std::size_t place_bytes = uncomputed_.empty() ? 1 : uncomputed_mark.size() + 4;
  return text_bytes_ + filled_rows_ * width_ * place_bytes + last_.row;
}

std::string SheetGrid::csv(bool keeps_blank_columns) const {
  std::vector<bool> is_kept(width_ + 1, keeps_blank_columns);
  for (const Cell& cell : cells_) is_kept[cell.column] = true;
  const std::string uncomputed = fmt::format("\"{}=\"", uncomputed_mark);
  std::vector<std::uint32_t> uncomputed_to_row(width_ + 1);
  std::string text;
  text.reserve(csv_bytes());
  auto range = uncomputed_.begin();
  std::uint32_t row = 0;
  for (auto cell = cells_.begin(); cell != cells_.end();) {
    text.append(cell->row - row - 1, '\n');
    row = cell->row;
    CellPlace corner;  // Of the range that began last in this row.
    for (std::uint32_t column = 1; column <= width_; ++column) {
      if (range != uncomputed_.end() && range->first == CellPlace{row, column}) corner = range++->last;
      if (column <= corner.column) uncomputed_to_row[column] = corner.row;
      if (!is_kept[column]) continue;
      const bool is_filled = cell != cells_.end() && cell->row == row && cell->column == column;
      const std::string_view own = is_filled ? text_of(*cell++) : "";
      text += row <= uncomputed_to_row[column] && (own.empty() || own == "0") ? uncomputed : own;
      text += ',';
    }
    text.back() = '\n';
  }
  return text;
}

}  // namespace ndcl

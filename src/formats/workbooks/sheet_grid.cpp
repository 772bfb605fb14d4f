#include "formats/workbooks/sheet_grid.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>

#include "io/text_file.hpp"

namespace ndcl {
namespace {

constexpr std::uint32_t column_letters = 26;

/// Gives each cell of a merged range the value of its first, while the cells of a sheet are visited in order.
class MergedValues {
 public:
  MergedValues(std::vector<CellRange> ranges, const std::vector<bool>& is_filled)
      : ranges_(std::move(ranges)), is_filled_(is_filled), by_column_(is_filled.size()) {
    std::ranges::sort(ranges_, {}, &CellRange::first);
  }

  /// Text that begins its row is a title or a label, and stays in its first column. A column that has no cell of its
  /// own only makes its neighbour wider.
  std::string_view at(CellPlace place, std::string_view own, bool begins_row) {
    while (next_ < ranges_.size() && ranges_[next_].first < place) ++next_;
    if (next_ < ranges_.size() && ranges_[next_].first == place) {
      begun_ = ranges_[next_];
      if (begins_row) begun_.last.column = place.column;
      value_ = own;
    }
    Held& held = by_column_[place.column];
    if (place.row == begun_.first.row && begun_.holds(place) && is_filled_[place.column])
      held = {begun_.last.row, value_};
    return place.row <= held.to_row && !held.value.empty() ? held.value : own;
  }

 private:
  struct Held {
    std::uint32_t to_row = 0;
    std::string_view value;
  };

  std::vector<CellRange> ranges_;
  const std::vector<bool>& is_filled_;
  std::vector<Held> by_column_;
  std::size_t next_ = 0;
  CellRange begun_;
  std::string_view value_;
};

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

std::optional<CellRange> CellRange::named(std::string_view reference) {
  const std::size_t colon = reference.find(':');
  const std::optional<CellPlace> first = CellPlace::named(reference.substr(0, colon));
  const std::optional<CellPlace> last = CellPlace::named(reference.substr(colon + 1));
  return first && last ? std::optional(CellRange{*first, *last}) : std::nullopt;
}

void append_quoted(std::string& csv, std::string_view text) {
  if (text.empty()) return;
  csv += looks_like_formula(text) ? "\"'" : "\"";
  for (std::size_t quote = 0; (quote = text.find('"')) != std::string_view::npos; text.remove_prefix(quote + 1))
    csv.append(text.substr(0, quote + 1)).push_back('"');
  csv.append(text).push_back('"');
}

void CellTexts::add_quoted(std::string_view text) {
  append_quoted(letters_, text);
  ends_.push_back(letters_.size());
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
  add_text(place, fmt::format("{}={}", unusable_mark, formula));
  if (corner <= place) return;
  uncomputed_.push_back({place, corner});
  width_ = std::max(width_, corner.column);
}

void SheetGrid::add_error(CellPlace place, std::string_view error) {
  add_text(place, fmt::format("{}{} {}", unusable_mark, place.name(), error));
}

std::size_t SheetGrid::csv_bytes() const {
  // A comma, and perhaps the mark with its sign and quotes.
  const std::size_t place_bytes = uncomputed_.empty() ? 1 : unusable_mark.size() + 4;
  return text_bytes_ + filled_rows_ * width_ * place_bytes + last_.row;
}

bool SheetGrid::write(Source& sheet, bool keeps_blank_columns, std::vector<CellRange> totals,
                      std::size_t most_bytes) const {
  std::vector<bool> is_filled(width_ + 1);
  for (const Cell& cell : cells_) is_filled[cell.column] = true;
  MergedValues merged(merged_, is_filled);
  const std::string uncomputed = fmt::format("\"{}=\"", unusable_mark);
  std::vector<std::uint32_t> uncomputed_to_row(width_ + 1);
  std::ranges::sort(totals, {}, &CellRange::last);
  std::string& text = sheet.text;
  text.reserve(csv_bytes());
  auto range = uncomputed_.begin();
  auto total = totals.begin();
  std::uint32_t row = 0;
  for (auto cell = cells_.begin(); cell != cells_.end();) {
    text.append(cell->row - row - 1, '\n');
    row = cell->row;
    for (; total != totals.end() && total->last.row <= row; ++total) {
      if (total->last.row == row)
        sheet.totals.push_back({text.size(), total->first.column - 1, total->last.column - 1});
    }
    CellPlace corner;  // Of the range that began last in this row.
    bool begins_row = true;
    for (std::uint32_t column = 1; column <= width_; ++column) {
      if (range != uncomputed_.end() && range->first == CellPlace{row, column}) corner = range++->last;
      if (column <= corner.column) uncomputed_to_row[column] = corner.row;
      if (!keeps_blank_columns && !is_filled[column]) continue;
      std::string_view value =
          cell != cells_.end() && cell->row == row && cell->column == column ? text_of(*cell++) : "";
      if (row <= uncomputed_to_row[column] && (value.empty() || value == "0")) value = uncomputed;
      if (!merged_.empty()) value = merged.at({row, column}, value, begins_row);
      begins_row = begins_row && value.empty();
      if (text.size() + value.size() > most_bytes) return false;
      text.append(value).push_back(',');
    }
    text.back() = '\n';
  }
  return true;
}

}  // namespace ndcl

#include "formats/workbooks/sheet_reader.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

#include "io/source.hpp"
#include "io/text_file.hpp"
#include "ndcl/errors.hpp"

namespace ndcl {
namespace {

// A table's header may follow 50 rows of titles, and a matrix shows itself in the rows below it.
constexpr std::size_t top_rows = 100;
constexpr std::size_t top_bytes = std::size_t{128} << 10;  // Ten rows of a matrix of 2,000 zones.
constexpr double largest_spelt_out = 1e21;                 // Above every id of 64 bits.

// Each cell is compared with so many array formulas. A table has at most one for each column.
constexpr std::size_t most_open_arrays = 64;

// The depths of a worksheet's elements.
constexpr int data_depth = 1;
constexpr int row_depth = 2;
constexpr int cell_depth = 3;
constexpr int content_depth = 4;

bool is_plain_whole_number(std::string_view text) {
  return (text.size() == 1 || text.front() != '0') &&
         std::ranges::all_of(text, [](char letter) { return letter >= '0' && letter <= '9'; });
}

/// From ISO 8601 to the form of other dates.
std::string spaced_date(std::string_view iso) {
  if (iso.ends_with('Z')) iso.remove_suffix(1);
  if (iso.ends_with("T00:00:00")) iso = iso.substr(0, iso.find('T'));
  std::string text(iso);
  if (const std::size_t time = text.find('T'); time != std::string::npos && !text.starts_with('P')) text[time] = ' ';
  return text;
}

}  // namespace

SheetReader::SheetReader(std::string name, const CellContext& context, std::size_t most_bytes, bool only_top)
    : PartReader(std::move(name)),
      context_(context),
      most_bytes_(most_bytes),
      only_top_(only_top),
      grid_(context.strings),
      may_be_stale_(context.may_be_stale) {}

void SheetReader::fail(const std::string& cause) const { throw InputError(part_name(), place_.row, cause); }

void SheetReader::open(std::string_view name, const XmlAttributes& attributes) {
  if (inside_ == Inside::string) return open_in_string(name);
  if (in_cell_ && depth() == content_depth) {
    if (name == "v") inside_ = Inside::value;
    if (name == "is") inside_ = Inside::string;
    if (name == "f") return begin_formula(attributes);
    has_value_ = has_value_ || inside_ != Inside::nothing;
  } else if (in_data_ && (name == "c" || name == "row")) {
    if (depth() != (name == "c" ? cell_depth : row_depth)) fail("is damaged: a row or a cell is out of its place");
    name == "c" ? begin_cell(attributes) : begin_row(attributes);
  } else if (depth() == data_depth && name == "sheetData") {
    in_data_ = true;
  } else if (name == "sheetCalcPr") {
    may_be_stale_ = may_be_stale_ || attributes.is_true("fullCalcOnLoad");
  } else if (name == "mergeCell") {
    if (const std::optional<CellRange> range = CellRange::named(attributes["ref"])) grid_.merge(*range);
  }
}

void SheetReader::close(std::string_view name) {
  if (depth() == content_depth) inside_ = Inside::nothing;
  if (inside_ == Inside::string) close_in_string(name);
  if (depth() == cell_depth && std::exchange(in_cell_, false)) end_cell();
  if (depth() == data_depth && std::exchange(in_data_, false) && only_top_) stop();
}

void SheetReader::collect(std::string_view text) {
  if (inside_ == Inside::value) append(value_, text);
  if (inside_ == Inside::formula) append(formula_, text);
  if (inside_ == Inside::string) collect_in_string(text);
}

void SheetReader::begin_row(const XmlAttributes& attributes) {
  if (only_top_ && grid_.filled_rows() >= top_rows) return stop();
  const std::string_view stated = attributes["r"];
  const std::uint32_t row = stated.empty() ? place_.row + 1 : parse_index(stated).value_or(0);
  if (row < 1 || row > CellPlace::most_rows)
    fail(fmt::format("is damaged: the next row is not among a sheet's {} rows", CellPlace::most_rows));
  place_ = {row, 0};
  is_hidden_ = attributes.is_true("hidden");
}

void SheetReader::begin_cell(const XmlAttributes& attributes) {
  if (const std::string_view reference = attributes["r"]; !reference.empty()) {
    const std::optional<CellPlace> place = CellPlace::named(reference);
    if (!place) fail(fmt::format("is damaged: {} is not a cell of a sheet", excerpt(reference)));
    place_ = *place;
  } else if (++place_.column > CellPlace::most_columns || place_.row == 0) {
    fail(fmt::format("is damaged: a cell is not among a row's {} columns", CellPlace::most_columns));
  }
  constexpr std::array<std::string_view, 7> types = {"n", "s", "inlineStr", "str", "b", "e", "d"};
  const std::string_view type = attributes["t"];
  const auto* const found = type.empty() ? types.begin() : std::ranges::find(types, type);
  if (found == types.end()) fail(fmt::format("is damaged: cell {} has the type {}", place_.name(), excerpt(type)));
  type_ = static_cast<Type>(found - types.begin());
  style_ = parse_index(attributes["s"]).value_or(0);
  in_cell_ = true;
  has_value_ = has_formula_ = false;
  value_.clear();
  begin_string();
}

void SheetReader::begin_formula(const XmlAttributes& attributes) {
  inside_ = Inside::formula;
  has_formula_ = true;
  formula_.clear();
  // Each cell of a shared formula has an element of its own, unlike those of an array or a data table.
  const std::string_view range = attributes["t"] == "shared" ? "" : attributes["ref"];
  corner_ = CellPlace::named(range.substr(range.find(':') + 1)).value_or(place_);
  if (corner_ <= place_) return;
  std::erase_if(arrays_, [&](const CellRange& array) { return array.last.row < place_.row; });
  if (arrays_.size() < most_open_arrays) arrays_.push_back({place_, corner_});
}

bool SheetReader::is_result() const {
  return has_formula_ || std::ranges::any_of(arrays_, [&](const CellRange& array) { return array.holds(place_); });
}

bool SheetReader::is_uncomputed() const {
  if (!has_formula_ || !string_item().empty()) return false;
  const std::string_view value = trimmed(value_);
  if (type_ == Type::formula_string || type_ == Type::inline_string) return !has_value_;
  return value.empty() || (context_.stores_placeholders && type_ == Type::number && parse_number(value) == 0.0);
}

void SheetReader::end_cell() {
  if (!has_value_ && !has_formula_) return;
  if (place_ <= grid_.last()) fail(fmt::format("is damaged: cell {} follows {}", place_.name(), grid_.last().name()));
  const std::size_t rows = grid_.filled_rows();
  if (is_uncomputed()) {
    grid_.add_uncomputed(place_, formula_, corner_);
  } else {
    add_value();
    if (is_result()) results_.try_emplace(place_.column, CellRange{place_, place_}).first->second.last = place_;
  }
  if (is_hidden_ && grid_.filled_rows() > rows) hidden_rows_.push_back(place_.row);
  check_size();
}

void SheetReader::add_value() {
  if (!string_item().empty()) return grid_.add_text(place_, string_item());
  if (type_ == Type::formula_string || type_ == Type::inline_string)
    return grid_.add_text(place_, unescaped_cell_text(value_));
  const std::string_view value = trimmed(value_);
  if (value.empty()) return;
  if (type_ == Type::number) return add_number(value);
  if (type_ == Type::error) return grid_.add_error(place_, value);
  if (type_ == Type::date) return grid_.add_text(place_, spaced_date(value));
  if (type_ == Type::boolean) return grid_.add_text(place_, value == "0" || value == "false" ? "FALSE" : "TRUE");
  const std::optional<std::uint32_t> index = parse_index(value);
  if (!index || *index >= context_.strings.size())
    fail(fmt::format("is damaged: the text of cell {} is missing", place_.name()));
  grid_.add_shared(place_, *index);
}

const CellFormat* SheetReader::format() const {
  if (style_ >= context_.style_formats.size()) return nullptr;
  const auto found = context_.formats.find(context_.style_formats[style_]);
  return found == context_.formats.end() ? nullptr : &found->second;
}

void SheetReader::add_number(std::string_view text) {
  const CellFormat* const shown = format();
  // Digits are kept as they stand, since an id may have more of them than a double.
  if (shown == nullptr && is_plain_whole_number(text)) return grid_.add_number(place_, text);
  std::optional<double> number = parse_number(text);
  if (!number || !std::isfinite(*number)) return grid_.add_text(place_, text);
  // A spreadsheet shows and compares 15 digits, so those beyond are the round-off of its arithmetic.
  if (is_result()) number = parse_number(fmt::format("{:.15g}", *number)).value_or(*number);
  if (shown != nullptr) {
    if (const std::optional<std::string> formatted = shown->text_of(*number, context_.counts_from_1904))
      return grid_.add_text(place_, *formatted);
  }
  if (is_plain_whole_number(text)) return grid_.add_number(place_, text);
  const bool is_whole = *number == std::floor(*number) && std::abs(*number) < largest_spelt_out;
  grid_.add_number(place_, is_whole ? fmt::format("{:.0f}", *number) : fmt::to_string(*number));
}

std::string SheetReader::oversize_cause() const {
  return fmt::format(
      "as a table that reaches to cell {}, it unpacks to over {} times the file's size or {} GiB; delete stray cells, "
      "or save it as CSV",
      grid_.rightmost().name(), most_packing, limits::file_bytes >> 30);
}

void SheetReader::check_size() {
  const std::size_t bytes = grid_.csv_bytes();
  if (bytes > most_bytes_) fail(oversize_cause());
  if (only_top_ && bytes > top_bytes + place_.row) stop();
}

Source SheetReader::table(const std::vector<CellRange>& totals) const {
  Source sheet{part_name(), {}, true};
  if (!grid_.write(sheet, !only_top_, totals, most_bytes_)) fail(oversize_cause());
  if (!may_be_stale_) return sheet;
  for (const auto& entry : results_) {
    const CellRange& results = entry.second;
    const auto holds_all = [&](const CellRange& row) { return row.holds(results.first) && row.holds(results.last); };
    if (std::ranges::any_of(totals, holds_all)) continue;
    sheet.stale_columns[results.first.column - 1] = fmt::format(
        "{}:{}: the stored result of the formula in cell {}, like any other, may be out of date, since the workbook "
        "was not recalculated when it was saved; open it in a spreadsheet, recalculate it (in LibreOffice with "
        "Ctrl+Shift+F9) and save it",
        sheet.name, results.first.row, results.first.name());
  }
  return sheet;
}

}  // namespace ndcl

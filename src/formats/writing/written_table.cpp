#include "formats/writing/written_table.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "formats/tables/csv.hpp"
#include "io/draft.hpp"

namespace ndcl {

void WrittenTable::add_headings(const std::vector<std::string_view>& headings) {
  headings_.insert(headings_.end(), headings.begin(), headings.end());
}

WrittenTable& WrittenTable::add(WrittenCell::Kind kind, std::string_view spelling) {
  spellings_ += spelling;
  ends_.push_back(spellings_.size());
  kinds_.push_back(spelling.empty() ? WrittenCell::Kind::blank : kind);
  return *this;
}

WrittenTable& WrittenTable::blank(std::size_t count) {
  for (; count > 0; --count) add(WrittenCell::Kind::blank, "");
  return *this;
}

WrittenTable& WrittenTable::text(std::string_view value) { return add(WrittenCell::Kind::text, value); }

WrittenTable& WrittenTable::whole(std::optional<std::int64_t> value) {
  return value ? add(WrittenCell::Kind::whole, fmt::to_string(*value)) : blank();
}

WrittenTable& WrittenTable::units(std::int64_t value) {
  return value == unlimited_units ? real(unlimited_capacity) : whole(value);
}

WrittenTable& WrittenTable::real(std::optional<double> value) {
  return value ? spelled(fmt::to_string(*value)) : blank();
}

WrittenTable& WrittenTable::computed(std::optional<double> value) {
  return value ? spelled(fmt::format("{:.15g}", *value)) : blank();
}

WrittenTable& WrittenTable::spelled(std::string_view number) {
  return add(number.ends_with("inf") ? WrittenCell::Kind::unlimited : WrittenCell::Kind::real, number);
}

WrittenCell WrittenTable::cell(std::size_t row, std::size_t column) const {
  const std::size_t at = row * columns() + column;
  const std::size_t begin = at == 0 ? 0 : ends_[at - 1];
  return {kinds_[at], std::string_view(spellings_).substr(begin, ends_[at] - begin)};
}

bool WrittenTable::is_ascii() const {
  const auto is_plain = [](const std::string& text) {
    return std::ranges::all_of(text, [](unsigned char byte) { return byte < 0x80; });
  };
  return is_plain(spellings_) && std::ranges::all_of(headings_, is_plain);
}

std::string table_csv(const WrittenTable& table, bool bom) {
  std::string text(bom ? csv_byte_order_mark : "");
  for (std::size_t column = 0; column < table.columns(); ++column)
    text += csv_text(table.headings()[column]) + (column + 1 < table.columns() ? ',' : '\n');
  for (std::size_t row = 0; row < table.rows(); ++row) {
    for (std::size_t column = 0; column < table.columns(); ++column) {
      const WrittenCell cell = table.cell(row, column);
      if (cell.kind == WrittenCell::Kind::text) {
        text += csv_text(cell.spelling);
      } else {
        text += cell.spelling;
      }
      text += column + 1 < table.columns() ? ',' : '\n';
    }
  }
  return text;
}

void write_csv_folder(const std::filesystem::path& folder, std::span<const WrittenTable> tables,
                      const WriteOptions& options) {
  std::vector<std::pair<std::string, std::string>> files;
  for (const WrittenTable& table : tables)
    files.emplace_back(fmt::format("{}.csv", table.name()), table_csv(table, options.bom));
  write_folder(folder, files);
  report_unmarked_text(tables, options);
}

void report_unmarked_text(std::span<const WrittenTable> tables, const WriteOptions& options) {
  if (options.on_unmarked_text && !options.bom && !std::ranges::all_of(tables, &WrittenTable::is_ascii))
    options.on_unmarked_text();
}

}  // namespace ndcl

#include "formats/tables/csv.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "io/text_file.hpp"

namespace ndcl {
namespace {

constexpr std::size_t most_columns = 16384;

}  // namespace

bool CsvReader::ends_cell(std::size_t at) const {
  return at == text_.size() || text_[at] == separator_ || text_[at] == '\n' || text_[at] == '\r';
}

std::size_t CsvReader::skip_spaces(std::size_t at) const {
  while (!ends_cell(at) && (text_[at] == ' ' || text_[at] == '\t')) ++at;
  return at;
}

bool CsvReader::read_quoted(std::string_view& cell) {
  std::size_t close = text_.find('"', at_ + 1);
  bool doubled = false;
  for (; close != std::string_view::npos && text_.substr(close).starts_with("\"\""); doubled = true) {
    close = text_.find('"', close + 2);
  }
  if (close == std::string_view::npos || !ends_cell(skip_spaces(close + 1))) return false;
  cell = text_.substr(at_ + 1, close - at_ - 1);
  at_ = skip_spaces(close + 1);
  if (!doubled) return true;
  std::string& plain = unescaped_.emplace_back();
  for (std::size_t index = 0; index < cell.size(); index += cell[index] == '"' ? 2 : 1) plain += cell[index];
  cell = plain;
  return true;
}

std::string_view CsvReader::read_cell() {
  at_ = skip_spaces(at_);
  std::string_view cell;
  const bool quoted = at_ < text_.size() && text_[at_] == '"';
  if (!quoted || stray_quote_ || !read_quoted(cell)) {
    stray_quote_ = stray_quote_ || quoted;
    const std::size_t begin = at_;
    while (!ends_cell(at_)) ++at_;
    cell = text_.substr(begin, at_ - begin);
  }
  cell = trimmed(cell);
  return cell.starts_with('\'') && looks_like_formula(cell) ? cell.substr(1) : cell;
}

bool CsvReader::next() {
  while (at_ < text_.size()) {
    row_ = at_;
    stray_quote_ = false;
    cells_.clear();
    unescaped_.clear();
    while (true) {
      if (cells_.size() == most_columns) source_->fail(row_, fmt::format("has more than {} columns", most_columns));
      cells_.push_back(read_cell());
      if (at_ >= text_.size()) break;
      if (text_[at_++] != separator_) break;
    }
    if (at_ < text_.size() && text_[at_ - 1] == '\r' && text_[at_] == '\n') ++at_;
    if (!std::ranges::all_of(cells_, &std::string_view::empty)) return true;
  }
  return false;
}

CsvReader CsvReader::rest() const {
  CsvReader reader(*source_, separator_);
  reader.at_ = at_;
  return reader;
}

std::string csv_text(std::string_view text) {
  const char* guard = looks_like_formula(text) ? "'" : "";
  if (text.find_first_of(",;|\t\r\n\"") == std::string_view::npos) return guard + std::string(text);
  std::string cell = std::string("\"") + guard;
  for (const char letter : text) cell.append(letter == '"' ? 2 : 1, letter);
  return cell + '"';
}

}  // namespace ndcl

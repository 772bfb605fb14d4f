#include "formats/workbooks/workbook_part.hpp"

#include <fmt/format.h>
#include <utf8proc.h>

#include <array>
#include <charconv>
#include <utility>

#include "ndcl/errors.hpp"

namespace ndcl {
namespace {

// Excel's cells hold 32,767 characters, each of which takes at most 7 bytes as an escape.
constexpr std::size_t most_cell_bytes = std::size_t{1} << 20;
constexpr std::size_t escape_bytes = std::string_view("_xHHHH_").size();

/// The UTF-16 unit of the escape that the text starts with.
std::optional<std::int32_t> escaped_unit(std::string_view text) {
  if (text.size() < escape_bytes || !text.starts_with("_x") || text[escape_bytes - 1] != '_') return std::nullopt;
  std::uint16_t unit = 0;
  const char* const end = &text[escape_bytes - 1];
  if (std::from_chars(&text[2], end, unit, 16).ptr != end) return std::nullopt;
  return unit;
}

}  // namespace

PartReader::PartReader(std::string name)
    : XmlReader({.follows_declared_encoding = true, .most_token_bytes = most_cell_bytes}), name_(std::move(name)) {}

void PartReader::fail(const std::string& cause) const { throw InputError(name_, 0, cause); }

void PartReader::append(std::string& text, std::string_view more) const {
  if (text.size() + more.size() > most_cell_bytes)
    fail(fmt::format("holds a cell of more than {} bytes", most_cell_bytes));
  text += more;
}

void PartReader::begin_string() { string_.clear(); }

void PartReader::open_in_string(std::string_view name) {
  if (name == "rPh") in_phonetics_ = true;
  in_run_ = name == "t" && !in_phonetics_;
  run_.clear();
}

void PartReader::close_in_string(std::string_view name) {
  if (name == "rPh") in_phonetics_ = false;
  if (std::exchange(in_run_, false)) append(string_, unescaped_cell_text(run_));
}

void PartReader::collect_in_string(std::string_view text) {
  if (in_run_) append(run_, text);
}

std::string unescaped_cell_text(std::string_view text) {
  std::string plain;
  for (std::size_t at = 0; (at = text.find("_x")) != std::string_view::npos;) {
    const std::optional<std::int32_t> unit = escaped_unit(text.substr(at));
    plain += text.substr(0, unit ? at : at + 1);
    text.remove_prefix(at + (unit ? escape_bytes : 1));
    if (!unit) continue;
    std::int32_t letter = *unit;
    if (const std::int32_t low = escaped_unit(text).value_or(0);
        (letter & 0xfc00) == 0xd800 && (low & 0xfc00) == 0xdc00) {
      letter = 0x10000 + ((letter & 0x3ff) << 10) + (low & 0x3ff);
      text.remove_prefix(escape_bytes);
    }
    // No text holds a zero byte, half a pair, or the mark of an unusable cell.
    if (letter == 0 || letter == 0xffff || !utf8proc_codepoint_valid(letter)) letter = 0xfffd;
    std::array<utf8proc_uint8_t, 4> bytes{};
    plain.append(bytes.begin(), bytes.begin() + utf8proc_encode_char(letter, bytes.data()));
  }
  return plain += text;
}

std::optional<std::uint32_t> parse_index(std::string_view text) {
  std::uint32_t index = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), index);
  if (error != std::errc() || end != text.data() + text.size()) return std::nullopt;
  return index;
}

}  // namespace ndcl

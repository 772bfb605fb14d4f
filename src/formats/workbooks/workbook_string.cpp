#include "formats/workbooks/workbook_string.hpp"

#include <fmt/format.h>
#include <utf8proc.h>

#include <algorithm>

#include "io/xml_characters.hpp"

namespace ndcl {
namespace {

/// The closing underscore may come from the escape of the next character. LibreOffice takes fewer than four digits too.
bool starts_like_escape(std::string_view text) {
  if (!text.starts_with("_x")) return false;
  text.remove_prefix(2);
  const std::size_t digits = std::min(text.find_first_not_of("0123456789abcdefABCDEF"), text.size());
  if (digits == 0 || digits > 4 || digits == text.size()) return false;
  const auto next = static_cast<unsigned char>(text[digits]);
  return next == '_' || next < ' ' || next > '~';
}

}  // namespace

std::optional<std::string> workbook_string(std::string_view text) {
  std::string stored;
  while (!text.empty()) {
    utf8proc_int32_t code = 0;
    const auto bytes =
        utf8proc_iterate(reinterpret_cast<const utf8proc_uint8_t*>(text.data()), std::ssize(text), &code);
    if (bytes < 0) return std::nullopt;
    const bool is_carried = is_xml_character(code) && code != '\r';  // XML turns that into a line feed.
    if (is_carried && !starts_like_escape(text)) {
      stored += text.substr(0, bytes);
    } else {
      stored += fmt::format("_x{:04X}_", code);
    }
    text.remove_prefix(bytes);
  }
  return stored;
}

std::size_t utf16_length(std::string_view text) {
  std::size_t length = 0;
  for (const unsigned char byte : text) {
    if ((byte & 0xC0) != 0x80) length += byte >= 0xF0 ? 2 : 1;  // A character of four bytes is a surrogate pair.
  }
  return length;
}

}  // namespace ndcl

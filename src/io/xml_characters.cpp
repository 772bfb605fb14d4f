#include "io/xml_characters.hpp"

#include <fmt/format.h>
#include <utf8proc.h>

namespace ndcl {

std::optional<std::string> xml_obstacle(std::string_view text) {
  while (!text.empty()) {
    utf8proc_int32_t code = 0;
    const auto bytes =
        utf8proc_iterate(reinterpret_cast<const utf8proc_uint8_t*>(text.data()), std::ssize(text), &code);
    if (bytes < 0) return "the bytes that are not UTF-8";
    if (!is_xml_character(code)) return fmt::format("the {}character U+{:04X}", code < ' ' ? "control " : "", code);
    text.remove_prefix(bytes);
  }
  return std::nullopt;
}

}  // namespace ndcl

#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace ndcl {

/// Whether XML 1.0 can hold the code point, as it is or as a reference.
constexpr bool is_xml_character(std::int32_t code) {
  return (code >= ' ' || code == '\t' || code == '\n' || code == '\r') && code != 0xFFFE && code != 0xFFFF;
}

/// In words, the first thing in the text that XML cannot hold; none if it can hold all.
std::optional<std::string> xml_obstacle(std::string_view text);

}  // namespace ndcl

#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>

namespace ndcl {

/// The text as a workbook stores it: what XML cannot carry is written _xHHHH_, and so is the underscore of a text that
/// looks like such an escape. None if the text is not UTF-8.
std::optional<std::string> workbook_string(std::string_view text);

/// The length of UTF-8 text as a spreadsheet counts it.
std::size_t utf16_length(std::string_view text);

}  // namespace ndcl

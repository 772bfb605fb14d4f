#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <string_view>
#include <vector>

namespace ndcl::tntp {

enum class Need : std::uint8_t {
  node,     ///< Every row must fill it.
  value,    ///< The file must have it, but a row may leave it empty.
  optional  ///< The file may lack it.
};

/// A column that is read.
struct Column {
  std::string_view name;
  std::string_view
      headings;  ///< In lower case, without blanks or underscores, each between bars; the most exact first.
  Need need;
};

/// The columns of a kind of file.
struct Layout {
  std::span<const Column> columns;  ///< The first ones of the standard order.
  std::size_t width;                ///< Of a whole row in the standard order.
  std::string_view row;             ///< For messages.
  bool is_of_links;                 ///< Then the first two columns are a link's ends.
};

/// A line that names columns.
struct Header {
  std::string_view line;
  std::vector<std::string_view> headings;
  std::vector<std::optional<std::size_t>> places;  ///< For each column of the layout.
};

/// None unless the line names most of the layout's columns.
std::optional<Header> read_header(std::string_view line, const Layout& layout);

}  // namespace ndcl::tntp

#include "formats/tntp/tntp_header.hpp"

#include <algorithm>
#include <string>

#include "formats/tntp/tntp_lines.hpp"

namespace ndcl::tntp {
namespace {

/// Headings of several words that no layout reads. Without tabs, only a list can tell where they end.
constexpr std::string_view unread_headings = "|speedlimit|linktype|linkid|totalcapacity|ffspeed|criticalspeed|";
constexpr std::size_t most_heading_words = 4;  // As in "free flow travel time".

bool is_listed(std::string_view heading, std::string_view list) {
  std::string key = folded_name(heading.substr(0, heading.find_first_of("([")));
  std::erase_if(key, [](char letter) { return letter == '_' || letter == '-' || letter == '"'; });
  return list.find('|' + key + '|') != std::string_view::npos;
}

bool has_unit(std::string_view word) { return word.find_first_of("([") != std::string_view::npos; }

std::vector<std::string_view> split(std::string_view line, std::string_view separators) {
  std::vector<std::string_view> parts;
  while (!line.empty()) {
    const std::size_t end = std::min(line.find_first_of(separators), line.size());
    if (const std::string_view part = trimmed(line.substr(0, end)); !part.empty()) parts.push_back(part);
    line.remove_prefix(std::min(end + 1, line.size()));
  }
  return parts;
}

/// Joins the words of each known heading, and drops units in brackets.
std::vector<std::string_view> headings_between_blanks(std::string_view line, const Layout& layout) {
  const auto is_known = [&](std::string_view heading) {
    return is_listed(heading, unread_headings) ||
           std::ranges::any_of(layout.columns, [&](const Column& one) { return is_listed(heading, one.headings); });
  };
  const std::vector<std::string_view> words = split(line, " \t,;");
  std::vector<std::string_view> headings;
  for (std::size_t first = 0; first < words.size(); ++first) {
    if (has("([", words[first].front())) continue;
    std::size_t last = first;
    for (std::size_t end = first + 1; end < std::min(words.size(), first + most_heading_words); ++end) {
      if (has_unit(words[end - 1]) || has("([", words[end].front())) break;
      if (is_known(joined(words[first], words[end]))) last = end;
    }
    headings.push_back(joined(words[first], words[last]));
    first = last;
  }
  return headings;
}

std::optional<Header> header_of(std::string_view line, std::vector<std::string_view> headings, const Layout& layout) {
  Header header{line, std::move(headings), {}};
  std::size_t named = 0;
  for (const Column& column : layout.columns) {
    std::optional<std::size_t>& place = header.places.emplace_back();
    for (const std::string_view name : split(column.headings, "|")) {
      const std::string list = '|' + std::string(name) + '|';
      const auto found =
          std::ranges::find_if(header.headings, [&](std::string_view one) { return is_listed(one, list); });
      if (found == header.headings.end()) continue;
      place = found - header.headings.begin();
      ++named;
      break;
    }
  }
  if (2 * named <= layout.columns.size()) return std::nullopt;
  return header;
}

}  // namespace

std::optional<Header> read_header(std::string_view line, const Layout& layout) {
  // A semicolon ends the row, unless it is what separates the headings.
  const std::string_view row = std::ranges::count(line, ';') == 1 ? line.substr(0, line.find(';')) : line;
  if (std::optional<Header> header = header_of(line, split(row, "\t,;"), layout)) return header;
  std::optional<Header> header = header_of(line, headings_between_blanks(row, layout), layout);
  // A sentence may hold "from", "to" and "time" too, but not with the nodes side by side.
  if (header && layout.is_of_links) {
    const std::optional<std::size_t> from = header->places[0];
    const std::optional<std::size_t> to = header->places[1];
    if (!from || !to || (*from + 1 != *to && *to + 1 != *from)) return std::nullopt;
  }
  return header;
}

}  // namespace ndcl::tntp

#include "formats/tntp/tntp_lines.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <cmath>
#include <limits>

namespace ndcl::tntp {

bool Lines::next() {
  while (reader_.next()) {
    const std::vector<std::string_view>& fields = reader_.fields();
    const std::string_view line = joined(fields.front(), fields.back());
    if (line.starts_with('~')) {
      if (count_ == 0) comments_.push_back(line.substr(1));
    } else if (!line.starts_with('<')) {
      count_ = std::ranges::find(fields, '~', [](std::string_view field) { return field.front(); }) - fields.begin();
      return true;
    } else if (const std::size_t close = line.find('>'); close != std::string_view::npos) {
      const std::string_view value = trimmed(line.substr(close + 1));
      metadata_[folded_name(line.substr(1, close - 1))] = value.substr(0, value.find_first_of(" \t~"));
    }
  }
  return false;
}

std::string_view Lines::gap(std::size_t word) const {
  const std::string_view text = source_.text;
  const std::vector<std::string_view>& fields = reader_.fields();
  if (word > 0 && word < fields.size()) return {fields[word - 1].end(), fields[word].begin()};
  if (word == 0) {
    const std::string_view before(text.begin(), fields.front().begin());
    return before.substr(before.find_last_of("\r\n") + 1);
  }
  const std::string_view after(fields.back().end(), text.end());
  return after.substr(0, after.find_first_of("\r\n"));
}

bool Lines::holds_number(std::string_view tag) const {
  const auto found = metadata_.find(folded_name(tag));
  return found != metadata_.end() && std::isfinite(parse_number(found->second).value_or(NAN));
}

std::optional<double> Lines::stated(std::string_view tag) const {
  const auto found = metadata_.find(folded_name(tag));
  if (found == metadata_.end()) return std::nullopt;
  if (!holds_number(tag)) place_of(tag).fail(fmt::format("<{}> is {}, not a number", tag, excerpt(found->second)));
  return parse_number(found->second);
}

Place Lines::place_of(std::string_view tag) const { return place_in(source_, metadata_.at(folded_name(tag))); }

bool is_origin(std::string_view word) {
  return (word.starts_with('O') || word.starts_with('o')) && folded_name(word) == "origin";
}

double read_number(const Place& place, std::string_view text, std::string_view what) {
  if (const std::optional<double> value = parse_number(text)) return *value;
  place.fail(fmt::format("the {} {} is not a number{}", what, excerpt(text),
                         has(text, ',') ? "; write decimals with a point, and no thousands separators" : ""));
}

NodeNumber read_node(const Place& place, std::string_view text) {
  NodeNumber node = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), node);
  if (error == std::errc() && end == text.data() + text.size() && node >= 0) return node;
  // Forms such as 12.0 and 1e+006 pass through a double, which from here on would merge neighbouring numbers.
  constexpr double first_inexact = 0x1p53;
  const double value = read_number(place, text, "node");
  if (value >= 0 && value < first_inexact && value == std::floor(value)) return static_cast<NodeNumber>(value);
  place.fail(fmt::format("the node {} is not a whole number from 0 to {}", excerpt(text),
                         std::numeric_limits<NodeNumber>::max()));
}

}  // namespace ndcl::tntp

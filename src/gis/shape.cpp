#include "gis/shape.hpp"

#include <fmt/format.h>
#include <boost/algorithm/string/case_conv.hpp>
#include <nlohmann/json.hpp>

#include <algorithm>
#include <cmath>
#include <iterator>
#include <map>
#include <utility>

#include "io/text_file.hpp"
#include "ndcl/errors.hpp"

// Boost.Geometry's reader of WKT needs the type and the dimension in advance, and a table states neither.
namespace ndcl {
namespace {

using LineParts = std::vector<std::vector<Position>>;

[[noreturn]] void refuse_shape() {
  throw InputError("is not a point or a line, such as POINT (8 50) or LINESTRING (8 50, 8.1 50)");
}

Position checked_position(double x, double y) {
  if (!(std::abs(x) <= limits::magnitude && std::abs(y) <= limits::magnitude))
    throw InputError(fmt::format("has a coordinate that is not within {:g} of 0", limits::magnitude));
  return {x, y};
}

std::string lower_case(std::string_view text) {
  return boost::to_lower_copy(std::string(text), std::locale::classic());
}

/// Joins the parts at their ends, in any order and direction. The first keeps its direction.
std::vector<Position> joined_line(LineParts parts) {
  if (parts.size() == 1) return std::move(parts.front());
  const auto key = [](Position point) { return std::pair(point.x, point.y); };
  std::multimap<std::pair<double, double>, std::size_t> ends;
  for (std::size_t part = 1; part < parts.size(); ++part) {
    ends.emplace(key(parts[part].front()), part);
    ends.emplace(key(parts[part].back()), part);
  }
  std::vector<Position> line = std::move(parts.front());
  for (int side = 0; side < 2; ++side) {
    for (auto end = ends.find(key(line.back())); end != ends.end(); end = ends.find(key(line.back()))) {
      std::vector<Position> part = std::exchange(parts[end->second], {});
      ends.erase(end);
      if (part.empty()) continue;
      if (key(part.front()) != key(line.back())) std::ranges::reverse(part);
      line.insert(line.end(), part.begin() + 1, part.end());
    }
    std::ranges::reverse(line);
  }
  if (!std::all_of(parts.begin() + 1, parts.end(), [](const auto& part) { return part.empty(); }))
    throw InputError("has parts that do not form one line; split it into a row for each");
  return line;
}

std::vector<Position> points_of(std::string_view type, LineParts parts) {
  const bool is_point = type == "point" || type == "multipoint";
  if (!is_point && type != "linestring" && type != "multilinestring") refuse_shape();
  if (parts.empty()) return {};
  const auto fits = [&](const std::vector<Position>& part) { return is_point ? part.size() == 1 : part.size() > 1; };
  if (!std::ranges::all_of(parts, fits) || (parts.size() > 1 && type != "multilinestring")) refuse_shape();
  return joined_line(std::move(parts));
}

class WktParser {
 public:
  explicit WktParser(std::string_view text) : rest_(text) {}

  std::vector<Position> parse() {
    std::string type = lower_case(word());
    // A height or a measure is announced in the type's last letters, or in a word of its own.
    type.erase(type.find_last_not_of("zm") + 1);
    std::string next = lower_case(word());
    if (next == "z" || next == "m" || next == "zm") next = lower_case(word());
    LineParts parts;
    if (next.empty()) {
      expect('(');
      if (take('(')) {
        read_parts(parts);
      } else {
        parts.push_back(read_points());
      }
    } else if (next != "empty") {
      refuse_shape();
    }
    if (!trimmed(rest_).empty()) refuse_shape();
    return points_of(type, std::move(parts));
  }

 private:
  void skip_blanks() { rest_.remove_prefix(std::min(rest_.size(), rest_.find_first_not_of(" \t\r\n"))); }

  std::string_view word() {
    skip_blanks();
    const std::string_view found = rest_.substr(0, rest_.find_first_of(" \t\r\n(),"));
    rest_.remove_prefix(found.size());
    return found;
  }

  bool take(char sign) {
    skip_blanks();
    const bool is_there = rest_.starts_with(sign);
    rest_.remove_prefix(is_there ? 1 : 0);
    return is_there;
  }

  void expect(char sign) {
    if (!take(sign)) refuse_shape();
  }

  /// Up to the closing bracket.
  std::vector<Position> read_points() {
    std::vector<Position> points;
    do {
      const std::optional<double> x = parse_number(word());
      const std::optional<double> y = parse_number(word());
      if (!x || !y) refuse_shape();
      points.push_back(checked_position(*x, *y));
      for (int further = 0; further < 2; ++further) {
        if (const std::string_view text = word(); !text.empty() && !parse_number(text)) refuse_shape();
      }
    } while (take(','));
    expect(')');
    return points;
  }

  void read_parts(LineParts& parts) {
    parts.push_back(read_points());
    while (take(',')) {
      expect('(');
      parts.push_back(read_points());
    }
    expect(')');
  }

  std::string_view rest_;
};

Position geojson_point_in(const nlohmann::json& point) {
  if (!point.is_array() || point.size() < 2 || !point[0].is_number() || !point[1].is_number()) refuse_shape();
  return checked_position(point[0].get<double>(), point[1].get<double>());
}

std::vector<Position> geojson_points_in(const nlohmann::json& list) {
  if (!list.is_array()) refuse_shape();
  std::vector<Position> points;
  for (const nlohmann::json& point : list) points.push_back(geojson_point_in(point));
  return points;
}

std::vector<Position> parse_geojson_shape(std::string_view text) {
  const nlohmann::json shape = nlohmann::json::parse(text, nullptr, false);
  if (!shape.contains("type") || !shape["type"].is_string() || !shape.contains("coordinates")) refuse_shape();
  const std::string type = lower_case(shape["type"].get<std::string>());
  const nlohmann::json& coordinates = shape["coordinates"];
  if (!coordinates.is_array()) refuse_shape();
  LineParts parts;
  if (type == "multilinestring") {
    for (const nlohmann::json& part : coordinates) parts.push_back(geojson_points_in(part));
  } else if (!coordinates.empty()) {
    parts.push_back(type == "point" ? std::vector{geojson_point_in(coordinates)} : geojson_points_in(coordinates));
  }
  return points_of(type, std::move(parts));
}

}  // namespace

Shape Shape::parse(std::string_view text) {
  if (text.starts_with('{')) return {parse_geojson_shape(text)};
  const std::size_t end = text.starts_with("SRID=") ? text.find(';') : std::string_view::npos;
  if (end == std::string_view::npos) return {WktParser(text).parse()};
  return {WktParser(text.substr(end + 1)).parse(), std::string(text.substr(0, end))};
}

std::string to_wkt(std::span<const Position> line) {
  std::string text = "LINESTRING (";
  for (const Position& point : line)
    fmt::format_to(std::back_inserter(text), "{}{} {}", &point == line.data() ? "" : ", ", point.x, point.y);
  return text + ")";
}

}  // namespace ndcl

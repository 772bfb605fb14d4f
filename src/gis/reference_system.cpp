#include "gis/reference_system.hpp"

#include <boost/algorithm/string/case_conv.hpp>

#include <algorithm>
#include <array>
#include <charconv>
#include <string>
#include <utility>

namespace ndcl {
namespace {

using CodeRange = std::pair<int, int>;

// The world's and the continents' datums.
constexpr std::array<CodeRange, 7> codes_in_degrees = {
    {{4120, 4326}, {4490, 4490}, {4612, 4619}, {4674, 4674}, {4979, 4979}, {6668, 6668}, {7844, 7844}}};
// The zones of UTM, and the national grids of western Europe. For any other, --crs metres says so.
constexpr std::array<CodeRange, 11> codes_in_metres = {{{32601, 32660},
                                                        {32701, 32760},
                                                        {25828, 25838},
                                                        {26901, 26923},
                                                        {31466, 31469},
                                                        {27700, 27700},
                                                        {28992, 28992},
                                                        {31370, 31370},
                                                        {2154, 2154},
                                                        {2056, 2056},
                                                        {3035, 3035}}};
constexpr int web_mercator = 3857;

/// As in "EPSG:4326", "urn:ogc:def:crs:EPSG::4326", "SRID=4326" or "4326". 0 if there is none.
int epsg_code(std::string_view name) {
  name = name.substr(0, name.find(' '));
  const std::size_t digits = name.find_last_not_of("0123456789") + 1;
  int code = 0;
  if (digits == 0 || name.find("epsg") != std::string_view::npos || name.starts_with("srid"))
    std::from_chars(name.data() + digits, name.data() + name.size(), code);
  return code;
}

}  // namespace

std::optional<ReferenceSystem> ReferenceSystem::named(std::string_view name) {
  const std::string text = boost::to_lower_copy(std::string(name), std::locale::classic());
  const int code = epsg_code(text);
  const auto says = [&](std::string_view words) { return text.find(words) != std::string::npos; };
  const auto holds = [&](CodeRange range) { return range.first <= code && code <= range.second; };
  if (std::ranges::any_of(codes_in_degrees, holds) || says("crs84") || says("+proj=longlat") || text == "degrees")
    return ReferenceSystem{Kind::degrees};
  if (code == web_mercator) return ReferenceSystem{Kind::mercator, code};
  if (std::ranges::any_of(codes_in_metres, holds) || says("+units=m ") || text.ends_with("+units=m") ||
      text == "metres" || text == "meters")
    return ReferenceSystem{Kind::metres, code};
  if (code > 0 || says("+proj=") || text == "plane") return ReferenceSystem{Kind::plane, code};
  return std::nullopt;
}

bool ReferenceSystem::goes_with(const ReferenceSystem& other) const {
  if ((kind == Kind::degrees) != (other.kind == Kind::degrees)) return false;
  return code == other.code || code == 0 || other.code == 0;
}

}  // namespace ndcl

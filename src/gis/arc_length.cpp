#include <fmt/format.h>

#include "gis/distance.hpp"
#include "io/text_file.hpp"
#include "ndcl/usage.hpp"

namespace ndcl {

std::optional<double> arc_length(const Instance& instance, int arc) {
  const Geography& geography = instance.geography();
  const std::optional<Position>& tail = instance.nodes()[instance.arcs().at(arc).tail].position;
  const std::optional<Position>& head = instance.nodes()[instance.arcs()[arc].head].position;
  // A measured length beside stated ones might be in another unit.
  if (!geography.lengths.empty()) return geography.stated_length(arc);
  const auto rounded = [](double length) { return parse_number(fmt::format("{:.6g}", length)); };
  if (const auto line = geography.line_of(arc); !line.empty()) return rounded(length_of(line, geography.is_lon_lat));
  return tail && head ? rounded(distance_between(*tail, *head, geography.is_lon_lat)) : std::nullopt;
}

}  // namespace ndcl

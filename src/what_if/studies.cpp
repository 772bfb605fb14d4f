#include <fmt/format.h>

#include <cmath>

#include "formats/schema.hpp"
#include "io/text_file.hpp"
#include "ndcl/errors.hpp"
#include "what_if/arc_editor.hpp"
#include "what_if/change_rules.hpp"

namespace ndcl {
namespace {

constexpr int most_swept = 100'000;

std::vector<double> swept_values(std::string_view text) {
  const bool is_range = text.find(':') != std::string_view::npos;
  std::vector<double> values;
  FieldReader reader(text, "the sweep", is_range ? ":" : ",");
  if (!reader.next()) throw InputError("the sweep has no values");
  for (const std::string_view field : reader.fields()) {
    const std::optional<double> value = parse_number(field);
    if (!(value >= 0)) throw InputError(fmt::format("the sweep's {} is not a number of 0 or more", excerpt(field)));
    values.push_back(*value);
  }
  if (!is_range) return values;
  if (values.size() == 2) values.push_back(1);
  const double steps = values.size() == 3 ? (values[1] - values[0]) / values[2] : -1;
  if (!(steps >= 0 && steps < most_swept)) {
    throw InputError(
        fmt::format("a sweep's range is FIRST:LAST or FIRST:LAST:STEP, rising, with at most {} values", most_swept));
  }
  std::vector<double> range;
  for (int step = 0; step <= steps + 1e-9; ++step) range.push_back(tidy(values[0] + step * values[2]));
  return range;
}

}  // namespace

std::vector<Scenario> sweep(ChangeKind kind, const std::vector<double>& values) { return sweep_size(kind, "", values); }

std::vector<Scenario> sweep_size(ChangeKind kind, const std::string& size, const std::vector<double>& values) {
  if (!takes_value(kind)) throw InputError(fmt::format("{} has no value to sweep", to_string(kind)));
  const std::string_view name = to_string(kind);
  std::vector<Scenario> scenarios;
  scenarios.reserve(values.size());
  for (const double value : values) {
    scenarios.push_back({fmt::format("{}{} {} {}", name.substr(name.find('_') + 1), size.empty() ? "" : " of " + size,
                                     name.starts_with("set") ? "=" : "x", value),
                         {{.kind = kind, .target = "*", .value = value, .size = size}}});
  }
  return scenarios;
}

std::vector<Scenario> parse_sweep(std::string_view text) {
  const std::size_t equals = text.rfind('=');
  if (equals == std::string_view::npos)
    throw InputError("a sweep is NAME=VALUES, such as capacity=2:10 or scale_demand=0.8,1.2");
  const std::size_t colon = std::min(text.find(':'), equals);
  const std::string size(colon < equals ? text.substr(colon + 1, equals - colon - 1) : "");
  std::string name = squeezed(text.substr(0, colon));
  if (name == "l") name = "capacity";
  for (const char* field :
       {"capacity", "fixedcost", "unitcost", "demand", "existingcapacity", "activationcost", "maxunits"}) {
    if (name == field) name.insert(0, "set");
  }
  return sweep_size(parse_change_kind(name), size, swept_values(text.substr(equals + 1)));
}

std::vector<Scenario> outages(const Instance& instance, const Design& design) {
  std::vector<Scenario> scenarios;
  for (const OpenArc& open : design.open_arcs) {
    const std::string& id = instance.arcs().at(open.arc).id;
    scenarios.push_back({"lose " + id, {{ChangeKind::close_arc, id}}});
  }
  return scenarios;
}

}  // namespace ndcl

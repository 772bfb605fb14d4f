#include <fmt/format.h>

#include <cmath>

#include "formats/records/schema.hpp"
#include "io/text_file.hpp"
#include "model/numbers/exact.hpp"
#include "ndcl/errors.hpp"
#include "what_if/editing/adjust.hpp"
#include "what_if/editing/change_rules.hpp"

namespace ndcl {
namespace {

constexpr int most_swept = 100'000;

std::vector<double> swept_range(std::vector<double> parts) {
  if (parts.size() == 2) parts.push_back(1);
  const double steps = parts.size() == 3 && std::isfinite(parts[2]) ? (parts[1] - parts[0]) / parts[2] : -1;
  if (!(steps >= 0 && steps < most_swept)) {
    throw InputError(fmt::format(
        "a sweep's range is FIRST:LAST or FIRST:LAST:STEP, rising unless STEP is negative, with at most {} values",
        most_swept));
  }
  std::vector<double> range;
  for (int step = 0; step <= steps + 1e-9; ++step)
    range.push_back(tidy((Exact(parts[0]) + Exact(step, 0) * Exact(parts[2])).nearest()));
  return range;
}

std::vector<double> swept_values(std::string_view text, ChangeKind kind) {
  const bool is_range = text.find(':') != std::string_view::npos;
  std::vector<double> values;
  FieldReader reader(text, "the sweep", is_range ? ":" : ",");
  if (!reader.next()) throw InputError("the sweep has no values");
  for (const std::string_view field : reader.fields()) {
    const std::optional<double> value = squeezed(field) == "unlimited" ? unlimited_capacity : parse_number(field);
    const bool may_be_negative = adjustment_of(kind) == Adjustment::shift || (is_range && values.size() == 2);
    if (!value || std::isnan(*value) || (*value < 0 && !may_be_negative)) {
      throw InputError(
          fmt::format("the sweep's {} is not a number{}", excerpt(field), may_be_negative ? "" : " of 0 or more"));
    }
    values.push_back(*value);
  }
  return is_range ? swept_range(std::move(values)) : values;
}

/// Such as "capacity = 4", "demand x 1.2" or "max_time -12".
std::string swept_name(const Change& change, double value) {
  const Adjustment adjustment = adjustment_of(change.kind);
  if (adjustment == Adjustment::shift) return fmt::format("{} {:+}", adjusted_field(change), value);
  return fmt::format("{} {} {}", adjusted_field(change), adjustment == Adjustment::set ? "=" : "x", value);
}

}  // namespace

std::vector<Scenario> sweep(ChangeKind kind, const std::vector<double>& values) { return sweep_size(kind, "", values); }

std::vector<Scenario> sweep_size(ChangeKind kind, const std::string& size, const std::vector<double>& values) {
  if (!takes_value(kind)) throw InputError(fmt::format("{} has no value to sweep", to_string(kind)));
  std::vector<Scenario> scenarios;
  scenarios.reserve(values.size());
  for (const double value : values) {
    const Change change{.kind = kind, .target = "*", .value = value, .size = size};
    scenarios.push_back({swept_name(change, value), {change}});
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
  for (const char* field : {"capacity", "fixedcost", "unitcost", "demand", "existingcapacity", "activationcost",
                            "maxunits", "time", "hubcost", "hubcapacity", "handlingcost", "handlingtime", "maxhops",
                            "maxtime", "unservedcost", "count", "maxarcs", "maxopen"}) {
    if (name == field) name.insert(0, "set");
  }
  const ChangeKind kind = parse_change_kind(name);
  return sweep_size(kind, size, swept_values(text.substr(equals + 1), kind));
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

#include "io/solver_file.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <cmath>
#include <map>

#include "io/text_file.hpp"
#include "model/flow_paths.hpp"
#include "ndcl/errors.hpp"

namespace ndcl {
namespace {

constexpr double whole_tolerance = 1e-4;  // Ten times the loosest default of the five solvers.

/// The numbers of z_7 or x_3_7, where the commodity of a z is 0.
struct Variable {
  std::int64_t commodity = 0;
  std::int64_t arc = 0;
};

std::optional<Variable> parse_variable(std::string_view name) {
  const bool flow = name.starts_with("x_");
  if (!flow && !name.starts_with("z_")) return std::nullopt;
  name.remove_prefix(1);
  const auto take = [&](std::int64_t& number) {
    if (!name.starts_with('_')) return false;
    const auto [end, error] = std::from_chars(name.data() + 1, name.data() + name.size(), number);
    name.remove_prefix(end - name.data());
    return error == std::errc() && number > 0;
  };
  Variable variable;
  if ((flow && !take(variable.commodity)) || !take(variable.arc) || !name.empty()) return std::nullopt;
  return variable;
}

/// The text of key="text", if the field is that.
std::optional<std::string_view> attribute(std::string_view field, std::string_view key) {
  if (!field.starts_with(key) || field.size() < key.size() + 2) return std::nullopt;
  const char quote = field[key.size()];
  field.remove_prefix(key.size() + 1);
  return field.substr(0, field.find(quote));
}

class SolverFileParser {
 public:
  SolverFileParser(std::string_view text, const std::string& name, const Instance& instance)
      : reader_(text, name), name_(name), instance_(instance) {}

  SolutionFile parse() {
    while (reader_.next() && read_line()) continue;
    if (!any_) {
      throw InputError(name_, 0,
                       "is neither an ndcl solution in JSON, nor a solver's with values for the z_ and x_ variables "
                       "of an exported model");
    }
    SolutionFile result{.solution = {.status = Status::feasible, .design = Design{}}, .from_solver = true};
    Design& design = *result.solution.design;
    for (const auto& [arc, units] : units_) design.open_arcs.push_back({arc, units});
    for (auto& [commodity, flow] : flows_) {
      result.cancelled_cycles += split_into_routes(instance_, commodity, std::move(flow), design.routes);
    }
    return result;
  }

 private:
  /// False where the first solution's values end: HiGHS goes on with rows and duals, and CPLEX with other solutions.
  bool read_line() {
    const std::vector<std::string_view>& fields = reader_.fields();
    if (fields[0] == "#") return !(any_ && fields.size() > 1 && fields[1] == "Rows");
    for (std::size_t at = 0; at < fields.size(); ++at) {
      if (const auto name = attribute(fields[at], "name=")) pending_.first = *name;
      if (const auto value = attribute(fields[at], "value=")) pending_.second = *value;
      if (!pending_.first.empty() && !pending_.second.empty()) {
        record(pending_.first, pending_.second);
        pending_ = {};
      }
      if (fields[at].ends_with("<variable")) pending_ = {};
      if (fields[at].find("</variables>") != std::string_view::npos) return false;
      if (!parse_variable(fields[at])) continue;
      if (at + 1 == fields.size()) {
        reader_.fail(fmt::format("{} has no value after it; have the solver write its default layout", fields[at]));
      }
      record(fields[at], fields[at + 1]);
    }
    return true;
  }

  void record(std::string_view name, std::string_view text) {
    const std::optional<Variable> variable = parse_variable(name);
    if (!variable) return;  // The user may have added variables to the model.
    if (variable->arc > instance_.arc_count() || variable->commodity > instance_.commodity_count()) {
      reader_.fail(fmt::format("{} is not a variable of this instance, which has {} arcs and {} commodities", name,
                               instance_.arc_count(), instance_.commodity_count()));
    }
    const std::optional<double> value = parse_number(text);
    const double most = variable->commodity > 0 ? limits::copies : limits::total_load;
    if (!value || !(*value > -whole_tolerance && *value <= most)) {
      reader_.fail(fmt::format("the value {} of {} is not a number from 0 to {}", excerpt(text), name, most));
    }
    const std::int64_t whole = std::llround(*value);
    if (std::abs(*value - static_cast<double>(whole)) > whole_tolerance) {
      reader_.fail(fmt::format("{} has the fractional value {}, so this solves a relaxation", name, *value));
    }
    any_ = true;
    if (whole == 0) return;
    auto& values = variable->commodity > 0 ? flows_[static_cast<int>(variable->commodity - 1)] : units_;
    if (!values.emplace(static_cast<int>(variable->arc - 1), whole).second) {
      reader_.fail(fmt::format("{} has a second value; give a file with one solution", name));
    }
  }

  FieldReader reader_;
  const std::string& name_;
  const Instance& instance_;
  std::pair<std::string_view, std::string_view> pending_;  ///< The name and the value of an XML element.
  ArcFlow units_;
  std::map<int, ArcFlow> flows_;
  bool any_ = false;
};

}  // namespace

SolutionFile parse_solver_file(std::string_view text, const std::string& name, const Instance& instance) {
  return SolverFileParser(text, name, instance).parse();
}

}  // namespace ndcl

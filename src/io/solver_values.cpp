#include "io/solver_values.hpp"

#include <fmt/format.h>

#include <charconv>
#include <cmath>

#include "io/text_file.hpp"
#include "model/tolerances.hpp"

namespace ndcl {
namespace {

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

}  // namespace

bool SolverValues::is_variable(std::string_view name) { return parse_variable(name).has_value(); }

std::optional<std::string> SolverValues::record(std::string_view name, std::string_view text) {
  const std::optional<Variable> variable = parse_variable(name);
  if (!variable) return std::nullopt;
  if (variable->arc > instance_.arc_count() || variable->commodity > instance_.commodity_count()) {
    return fmt::format("{} is not a variable of this instance, which has {} arcs and {} commodities", name,
                       instance_.arc_count(), instance_.commodity_count());
  }
  const std::optional<double> value = parse_number(text);
  const double most = variable->commodity > 0 ? limits::copies : limits::total_load;
  if (!value || !(*value > -tolerance::solver_value && *value <= most)) {
    return fmt::format("the value {} of {} is not a number from 0 to {}", excerpt(text), name, most);
  }
  const std::int64_t whole = std::llround(*value);
  if (std::abs(*value - static_cast<double>(whole)) > tolerance::solver_value) {
    return fmt::format("{} has the fractional value {}, so this solves a relaxation", name, *value);
  }
  any_ = true;
  if (whole == 0) return std::nullopt;
  auto& values = variable->commodity > 0 ? flows_[static_cast<int>(variable->commodity - 1)] : units_;
  if (!values.emplace(static_cast<int>(variable->arc - 1), whole).second) {
    return fmt::format("{} has a second value; give a file with one solution", name);
  }
  return std::nullopt;
}

SolutionFile SolverValues::design() const {
  SolutionFile result{.solution = {.status = Status::feasible}, .from_solver = true};
  Design& design = result.solution.design.emplace();
  for (const auto& [arc, units] : units_) design.open_arcs.push_back({arc, units});
  for (const auto& [commodity, flow] : flows_)
    result.cancelled_cycles += split_into_routes(instance_, commodity, flow, design.routes);
  return result;
}

std::string describe_no_solution(bool infeasible, std::string_view solvers_words) {
  return fmt::format("the solver reports {} ({}), so this file holds no design",
                     infeasible ? "that the model is infeasible" : "no solution", excerpt(solvers_words));
}

}  // namespace ndcl

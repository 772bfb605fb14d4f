#include "io/solver_values.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <cmath>

#include "io/text_file.hpp"
#include "model/tolerances.hpp"

namespace ndcl {

SolverValues::SolverValues(const Instance& instance)
    : instance_(instance), letters_(std::ranges::all_of(instance.arcs(), &Arc::is_plain) ? "zx" : "zxyb") {}

std::optional<SolverValues::Variable> SolverValues::parse(std::string_view name) const {
  if (name.empty() || letters_.find(name.front()) == std::string_view::npos) return std::nullopt;
  Variable variable{name.front()};
  name.remove_prefix(1);
  const auto take = [&](std::int64_t& number) {
    if (!name.starts_with('_')) return false;
    const auto [end, error] = std::from_chars(name.data() + 1, name.data() + name.size(), number);
    name.remove_prefix(end - name.data());
    if (error != std::errc() || number < 1) return false;
    --number;
    return true;
  };
  const bool is_flow = variable.letter == 'x' || variable.letter == 'b';
  if ((is_flow && !take(variable.commodity)) || !take(variable.arc)) return std::nullopt;
  if ((variable.letter == 'y' && !take(variable.size)) || !name.empty()) return std::nullopt;
  return variable;
}

std::optional<std::string> SolverValues::why_unknown(const Variable& variable) const {
  if (variable.arc >= instance_.arc_count() || variable.commodity >= instance_.commodity_count())
    return fmt::format("which has {} arcs and {} commodities", instance_.arc_count(), instance_.commodity_count());
  const Arc& arc = instance_.arcs()[variable.arc];
  if (variable.letter == 'b' && !arc.is_two_way()) return fmt::format("whose arc {} is one-way", arc.id);
  const int sizes = arc.is_plain() ? 0 : arc.size_count();
  if (variable.size >= sizes) return fmt::format("whose arc {} has no size number {}", arc.id, variable.size + 1);
  return std::nullopt;
}

bool SolverValues::keep(const Variable& variable, std::int64_t value) {
  const auto arc = static_cast<int>(variable.arc);
  if (variable.commodity < 0) return units_.emplace(std::pair(arc, static_cast<int>(variable.size)), value).second;
  return flows_[static_cast<int>(variable.commodity)].emplace(Passage{arc, variable.letter == 'b'}, value).second;
}

std::optional<std::string> SolverValues::record(std::string_view name, std::string_view text) {
  const std::optional<Variable> variable = parse(name);
  if (!variable) return std::nullopt;
  if (const std::optional<std::string> cause = why_unknown(*variable))
    return fmt::format("{} is not a variable of this instance, {}", name, *cause);
  const std::optional<double> value = parse_number(text);
  const double most = variable->commodity >= 0 ? limits::copies : limits::total_load;
  if (!value || !(*value > -tolerance::solver_value && *value <= most)) {
    return fmt::format("the value {} of {} is not a number from 0 to {}", excerpt(text), name, most);
  }
  const std::int64_t whole = std::llround(*value);
  if (std::abs(*value - static_cast<double>(whole)) > tolerance::solver_value) {
    return fmt::format("{} has the fractional value {}, so this solves a relaxation", name, *value);
  }
  any_ = true;
  if (whole == 0 || keep(*variable, whole)) return std::nullopt;
  return fmt::format("{} has a second value; give a file with one solution", name);
}

std::vector<OpenArc> SolverValues::open_arcs(const std::vector<Route>& routes) const {
  std::map<int, OpenArc> by_arc;
  const auto entry = [&](int arc) -> OpenArc& { return by_arc.try_emplace(arc, OpenArc{arc, 0}).first->second; };
  for (const auto& [key, units] : units_) {
    const auto [row, size] = key;
    const Arc& arc = instance_.arcs()[row];
    if (size < 0 && !arc.is_plain()) continue;  // An activation follows from the units.
    OpenArc& open = entry(row);
    open.units += std::min(units, unlimited_units - open.units);
    if (arc.sizes) open.sizes.push_back({size, units});
  }
  for (const Route& route : routes) {
    for (const int row : route.arcs) {
      if (instance_.arcs()[row].existing_capacity > 0) entry(row);
    }
  }
  std::vector<OpenArc> arcs;
  arcs.reserve(by_arc.size());
  for (auto& [row, open] : by_arc) arcs.push_back(std::move(open));
  return arcs;
}

SolutionFile SolverValues::design() const {
  SolutionFile result{.solution = {.status = Status::feasible}, .from_solver = true};
  Design& design = result.solution.design.emplace();
  for (const auto& [commodity, flow] : flows_)
    result.cancelled_cycles += split_into_routes(instance_, commodity, flow, design.routes);
  design.open_arcs = open_arcs(design.routes);
  return result;
}

std::string describe_no_solution(bool infeasible, std::string_view solvers_words) {
  return fmt::format("the solver reports {} ({}), so this file holds no design",
                     infeasible ? "that the model is infeasible" : "no solution", excerpt(solvers_words));
}

}  // namespace ndcl

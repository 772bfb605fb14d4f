#include <fmt/format.h>

#include "io/solver_file.hpp"
#include "io/solver_values.hpp"
#include "io/text_file.hpp"

namespace ndcl {
namespace {

// Gurobi's status codes. An exported model is never unbounded.
constexpr double infeasible_status = 3;
constexpr double infeasible_or_unbounded_status = 4;

/// Older versions write numbers as strings.
double number_in(const JsonValue& value) {
  if (value.is_number()) return value.number();
  const std::string text = value.text();
  const std::optional<double> number = parse_number(text);
  if (!number) value.fail(excerpt(text) + " is not a number");
  return *number;
}

}  // namespace

SolutionFile gurobi_solution_in(const JsonValue& root, const Instance& instance) {
  const JsonValue info = root.at("SolutionInfo");
  const JsonValue status = info.at("Status");
  const double code = number_in(status);
  const std::optional<JsonValue> count = info.find("SolCount");
  const bool refuted = code == infeasible_status || code == infeasible_or_unbounded_status;
  if (refuted || (count && number_in(*count) == 0))
    status.fail(describe_no_solution(refuted, fmt::format("Status: {}", code)));

  SolverValues values(instance);
  const JsonValue variables = root.at("Vars");
  for (const JsonValue& variable : variables.items()) {
    const std::string text = fmt::format("{}", number_in(variable.at("X")));
    if (const std::optional<std::string> fault = values.record(variable.at("VarName").text(), text))
      variable.fail(*fault);
  }
  if (values.empty()) variables.fail("has no values for the z_ and x_ variables of an exported model");
  return values.design();
}

}  // namespace ndcl

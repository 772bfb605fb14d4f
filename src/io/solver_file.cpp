#include "io/solver_file.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <utility>

#include "io/solver_values.hpp"
#include "io/text_file.hpp"
#include "ndcl/errors.hpp"

namespace ndcl {
namespace {

// What the solvers write before their values, or in place of them. CBC and HiGHS may go on to list values all the
// same. An exported model is never unbounded.
constexpr std::array<std::string_view, 6> infeasible_starts = {"Infeasible",
                                                               "Integer infeasible",
                                                               "Primal infeasible",
                                                               "Model status: Infeasible",
                                                               "solution status: infeasible",
                                                               "solutionStatusString=\"infeasible"};
constexpr std::array<std::string_view, 4> unsolved_parts = {"no integer solution", "no solution available",
                                                            "Status unknown", "primalFeasible=\"0\""};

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
      : reader_(text, name), name_(name), values_(instance) {}

  SolutionFile parse() {
    while (reader_.next() && read_line()) continue;
    if (values_.empty()) {
      throw InputError(name_, 0,
                       "is neither an ndcl solution in JSON, nor a solver's with values for the z_ and x_ variables "
                       "of an exported model");
    }
    return values_.design();
  }

 private:
  /// False where the first solution's values end: HiGHS goes on with rows and duals, and CPLEX with other solutions.
  bool read_line() {
    const std::vector<std::string_view>& fields = reader_.fields();
    if (values_.empty()) refuse_no_solution(fmt::format("{}", fmt::join(fields, " ")));
    if (fields[0] == "#") return values_.empty() || fields.size() == 1 || fields[1] != "Rows";
    for (std::size_t at = 0; at < fields.size(); ++at) {
      if (const auto name = attribute(fields[at], "name=")) pending_.first = *name;
      if (const auto value = attribute(fields[at], "value=")) pending_.second = *value;
      if (!pending_.first.empty() && !pending_.second.empty()) {
        record(pending_.first, pending_.second);
        pending_ = {};
      }
      if (fields[at].ends_with("<variable")) pending_ = {};
      if (fields[at].find("</variables>") != std::string_view::npos) return false;
      if (!values_.is_variable(fields[at])) continue;
      if (at + 1 == fields.size()) {
        reader_.fail(fmt::format("{} has no value after it; have the solver write its default layout", fields[at]));
      }
      record(fields[at], fields[at + 1]);
    }
    return true;
  }

  void refuse_no_solution(std::string line) {
    // After this heading, HiGHS says whether the values are feasible, which is not whether the model is.
    const bool of_values = std::exchange(last_line_, line) == "# Primal solution values";
    const auto starts = [&](std::string_view words) { return line.starts_with(words); };
    const auto holds = [&](std::string_view words) { return line.find(words) != std::string::npos; };
    if (of_values && (line == "None" || line == "Infeasible"))
      reader_.fail(describe_no_solution(false, "Primal solution values: " + line));
    if (std::ranges::any_of(infeasible_starts, starts)) reader_.fail(describe_no_solution(true, line));
    if (std::ranges::any_of(unsolved_parts, holds)) reader_.fail(describe_no_solution(false, line));
  }

  void record(std::string_view name, std::string_view text) {
    if (const std::optional<std::string> fault = values_.record(name, text)) reader_.fail(*fault);
  }

  FieldReader reader_;
  const std::string& name_;
  SolverValues values_;
  std::string last_line_;
  std::pair<std::string_view, std::string_view> pending_;  ///< The name and the value of an XML element.
};

}  // namespace

SolutionFile parse_solver_file(std::string_view text, const std::string& name, const Instance& instance) {
  return SolverFileParser(text, name, instance).parse();
}

}  // namespace ndcl

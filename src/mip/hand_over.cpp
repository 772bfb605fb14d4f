#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <cctype>

#include "io/gzip.hpp"
#include "ndcl/errors.hpp"
#include "ndcl/export.hpp"

namespace ndcl {
namespace {

constexpr std::array<std::string_view, 3> formulation_names = {"weak", "strong", "tight"};
constexpr std::array<std::string_view, 5> solver_names = {"highs", "scip", "cbc", "gurobi", "cplex"};

template <class Enum, class Names>
Enum parse_choice(std::string_view name, const Names& names, const char* kind) {
  const auto found = std::find(names.begin(), names.end(), name);
  if (found == names.end())
    throw InputError(fmt::format("'{}' is not a {}; use {}", name, kind, fmt::join(names, ", ")));
  return static_cast<Enum>(found - names.begin());
}

const char* start_ending(Solver solver) {
  return solver == Solver::gurobi || solver == Solver::cplex ? ".mst" : ".sol";
}

/// A path that no solver takes for an option.
std::string argument(const std::filesystem::path& file) {
  return (file.string().starts_with('-') ? "./" : "") + file.string();
}

/// One command for the prompt of SCIP or CPLEX, which has quotes of its own.
std::string prompt(const char* command, const std::filesystem::path& file) {
  const std::string path = file.string();
  const char quote = path.find('"') == std::string::npos ? '"' : '\'';
  return shell_word(fmt::format("{} {}{}{}", command, quote, path, quote));
}

}  // namespace

std::string_view to_string(Formulation formulation) {
  return formulation_names.at(static_cast<std::size_t>(formulation));
}

std::string_view to_string(Solver solver) { return solver_names.at(static_cast<std::size_t>(solver)); }

Formulation parse_formulation(std::string_view name) {
  return parse_choice<Formulation>(name, formulation_names, "formulation");
}

Solver parse_solver(std::string_view name) { return parse_choice<Solver>(name, solver_names, "known solver"); }

std::string shell_word(const std::string& text) {
  const auto plain = [](unsigned char letter) {
    return std::isalnum(letter) != 0 ||
           std::string_view("_-./=+,:").find(static_cast<char>(letter)) != std::string::npos;
  };
  if (!text.empty() && std::all_of(text.begin(), text.end(), plain)) return text;
  std::string word = "'";
  for (const char letter : text) word += letter == '\'' ? "'\\''" : std::string(1, letter);
  return word + "'";
}

void HandOver::validate() const {
  const std::filesystem::path ending = without_gzip(model).extension();
  if (ending != ".mps" && ending != ".lp") {
    throw InputError(model.string(), 0, "the name of a model must end in .mps or .lp, perhaps with .gz after it");
  }
  if (start && is_gzip_name(*start))
    throw InputError(start->string(), 0, "a start is never gzipped, since not every solver would read it");
  if (start && solver != Solver::highs && solver != Solver::cbc && start->extension() != start_ending(solver)) {
    throw InputError(start->string(), 0,
                     fmt::format("the name of a start for {} must end in {}", to_string(solver), start_ending(solver)));
  }
}

std::filesystem::path HandOver::default_start() const {
  return without_gzip(model).replace_extension(std::string(".start") + start_ending(solver));
}

std::filesystem::path HandOver::result() const { return without_gzip(model).replace_extension(".result.sol"); }

std::string HandOver::command() const {
  const std::string from = shell_word(argument(model));
  const std::string to = shell_word(argument(result()));
  const std::string with = start ? shell_word(argument(*start)) : "";
  const std::string read = start ? prompt("read", *start) + " " : "";
  switch (solver) {
    case Solver::highs:
      return fmt::format("highs --model_file {}{} --solution_file {}", from,
                         start ? " --read_solution_file " + with : "", to);
    case Solver::scip:
      return fmt::format("scip -c {} {}-c optimize -c {} -c quit", prompt("read", model), start ? "-c " + read : "",
                         prompt("write solution", result()));
    case Solver::cbc:
      return fmt::format("cbc {}{} -solve -solu {}", from, start ? " -mips " + with : "", to);
    case Solver::gurobi:
      return fmt::format("gurobi_cl {}ResultFile={} {}", start ? "InputFile=" + with + " " : "", to, from);
    case Solver::cplex:
      break;
  }
  return fmt::format("cplex -c {} {}optimize {}", prompt("read", model), read, prompt("write", result()));
}

}  // namespace ndcl

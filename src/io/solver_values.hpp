#pragma once

#include <map>
#include <optional>
#include <string>
#include <string_view>

#include "model/flow_paths.hpp"
#include "ndcl/io.hpp"

namespace ndcl {

/// Collects the values of z_a and x_k_a from a solver's file, whatever its layout.
class SolverValues {
 public:
  explicit SolverValues(const Instance& instance) : instance_(instance) {}

  static bool is_variable(std::string_view name);
  /// Returns what is wrong with the value, if anything. Other variables are skipped: the model has some, and the user
  /// may have added more.
  [[nodiscard]] std::optional<std::string> record(std::string_view name, std::string_view text);

  [[nodiscard]] bool empty() const { return !any_; }
  /// The flows as simple paths.
  [[nodiscard]] SolutionFile design() const;

 private:
  const Instance& instance_;
  ArcFlow units_;
  std::map<int, ArcFlow> flows_;
  bool any_ = false;
};

/// The message for a file in which a solver says that it has no solution.
std::string describe_no_solution(bool infeasible, std::string_view solvers_words);

}  // namespace ndcl

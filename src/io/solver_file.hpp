#pragma once

#include <string>
#include <string_view>

#include "io/json_file.hpp"
#include "ndcl/io.hpp"

namespace ndcl {

/// Reads the units and the flows from a solution or a start of HiGHS, SCIP, CBC, Gurobi or CPLEX.
/// Throws InputError, in the solver's own words, if it says that it has no solution.
SolutionFile parse_solver_file(std::string_view text, const std::string& name, const Instance& instance);

/// The same for Gurobi's JSON.
SolutionFile gurobi_solution_in(const JsonValue& root, const Instance& instance);

}  // namespace ndcl

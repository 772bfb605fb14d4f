#pragma once

#include <string>
#include <string_view>

#include "ndcl/io.hpp"

namespace ndcl {

/// Reads the values of z_a and x_k_a from a solution or a start of HiGHS, SCIP, CBC, Gurobi or CPLEX.
SolutionFile parse_solver_file(std::string_view text, const std::string& name, const Instance& instance);

}  // namespace ndcl

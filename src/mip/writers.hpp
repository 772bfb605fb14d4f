#pragma once

#include "io/draft.hpp"
#include "mip/program.hpp"

namespace ndcl {

// Both list the variables in the program's order, which the starts for CBC and CPLEX rely on.
/// One a line.
std::string column_names(const Program& program);
void write_mps(const Program& program, Draft& file);
void write_lp(const Program& program, Draft& file);

void write_start_file(const Program& program, Solver solver, Draft& file);

}  // namespace ndcl

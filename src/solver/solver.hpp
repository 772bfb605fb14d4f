#pragma once

#include "engine/warm_start.hpp"
#include "ndcl/solve.hpp"

// The layer between the optimiser and its users. It holds solve() and bound().
namespace ndcl {

/// solve(), from `from` and into `to`. Either may be null.
Solution solve_warm(const Instance& instance, const Options& options, const WarmStart* from, WarmStart* to);

/// The optimiser's result as a user may see it. Throws InternalError if it says "infeasible" on the strength of a tree,
/// and the certificate check does not agree.
Solution confirmed(const Instance& instance, const Options& options, Solution solution);

}  // namespace ndcl

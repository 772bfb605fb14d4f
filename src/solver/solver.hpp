#pragma once

#include "engine/rework.hpp"
#include "engine/warm_start.hpp"
#include "ndcl/solve.hpp"

// The layer between the optimiser and its users. It holds solve() and bound().
namespace ndcl {

/// solve(), from `from` and into `to`. Either may be null.
Solution solve_warm(const Instance& instance, const Options& options, const WarmStart* from, WarmStart* to);
/// bound(), from `from`, which may be null.
Solution bound_warm(const Instance& instance, const Options& options, const WarmStart* from);
/// See run_rework().
std::optional<Design> rework(const Instance& instance, const Rework& task, const Deadline& deadline);

/// The optimiser's result as a user may see it. Throws InternalError if it says "infeasible" on the strength of a tree,
/// and the certificate check does not agree.
Solution confirmed(const Instance& instance, const Options& options, Solution solution);

}  // namespace ndcl

#pragma once

#include "engine/parameters.hpp"
#include "engine/warm_start.hpp"
#include "ndcl/solve.hpp"

// The optimiser's two main entrances. An "infeasible" that rests on a tree comes with its certificate, whether the
// options ask for one or not, and is a mere claim until src/solver has had that checked.
namespace ndcl {

/// It starts from `from`, and leaves its state in `to`. Either may be null.
Solution run_solve(const Instance& instance, const Options& options, const Parameters& parameters,
                   const WarmStart* from = nullptr, WarmStart* to = nullptr);

/// With rounded loads, it does without `from`.
Solution run_bound(const Instance& instance, const Options& options, const Parameters& parameters,
                   const WarmStart* from = nullptr);

}  // namespace ndcl

#pragma once

#include <functional>

#include "engine/incumbent.hpp"
#include "engine/warm_start.hpp"
#include "ndcl/solve.hpp"

// Solving and bounding an instance with rounded loads, by runs on those that stand in for it (model/rounded_loads).
namespace ndcl {

/// One run of solve on an instance whose loads are not rounded. Either warm start may be null.
using Engine =
    std::function<Solution(const Instance&, const Options&, const WarmStart* from, WarmStart* to, const IsSatisfied&)>;

Solution solve_rounded(const Instance& stated, const Options& options, const WarmStart* from, WarmStart* to,
                       const Engine& engine);

Solution bound_rounded(const Instance& stated, const Options& options,
                       const std::function<Solution(const Instance&, const Options&)>& engine);

}  // namespace ndcl

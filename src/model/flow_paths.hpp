#pragma once

#include <cstdint>
#include <map>
#include <vector>

#include "ndcl/instance.hpp"
#include "ndcl/solution.hpp"

namespace ndcl {

/// A positive number for some arcs.
using ArcFlow = std::map<int, std::int64_t>;

/// Appends the simple paths that a commodity's flow consists of, and returns how many cycles it has cancelled.
/// Flow that is neither becomes a broken route, for the check to name.
std::int64_t split_into_routes(const Instance& instance, int commodity, ArcFlow flow, std::vector<Route>& routes);

}  // namespace ndcl

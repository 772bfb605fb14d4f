#pragma once

#include "what_if/base.hpp"

namespace ndcl {

/// A first repair, then a search outwards from the change, and then the whole engine in the time that is left.
/// The options' clock must be set. Their `on_progress` gets the first answer and each better one of the local search.
Solution solve_scenario(const StudyBase& base, const Scenario& scenario, const Options& options);

}  // namespace ndcl

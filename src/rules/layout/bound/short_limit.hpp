#pragma once

#include <optional>

#include "bound/shortage.hpp"

namespace ndcl {

/// A node whose own demand needs more arcs than its `max_arcs`, as at a substation with too few feeders. The network
/// must have limits on its layout.
std::optional<Infeasibility> find_short_limit(const Network& network);

}  // namespace ndcl

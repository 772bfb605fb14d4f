#pragma once

#include <optional>
#include <vector>

#include "certificate/lagrangian.hpp"

namespace ndcl::proof {

/// A bound on the designs of the Lagrangian's units that route over any of these links; none if no design can.
/// The links must have no existing capacity.
std::optional<Ticks> bound_on_users(const Problem& problem, const Lagrangian& lagrangian,
                                    const ByVariable<Units>& units, const std::vector<LinkId>& links,
                                    std::int64_t labels);

}  // namespace ndcl::proof

#pragma once

#include <functional>
#include <optional>

#include "certificate/lagrangian.hpp"

namespace ndcl::proof {

/// The least bound of the tree's leaves and fixings; none if they leave no design. `seen` is shown each Lagrangian. It
/// throws Refusal unless they hold a cheapest design between them.
std::optional<Ticks> bound_of(const Problem& problem, const Certificate::Tree& tree, std::int64_t labels,
                              const std::function<void(const Lagrangian&)>& seen);

}  // namespace ndcl::proof

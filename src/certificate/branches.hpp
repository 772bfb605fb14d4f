#pragma once

#include <functional>

#include "certificate/lagrangian.hpp"

namespace ndcl::proof {

/// Shows `visit` the Lagrangian of each leaf. It throws Refusal unless the leaves hold every design between them.
void for_each_leaf(const Problem& problem, const Certificate::Tree& tree,
                   const std::function<void(const Lagrangian&)>& visit);

}  // namespace ndcl::proof

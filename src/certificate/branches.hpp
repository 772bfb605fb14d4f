#pragma once

#include "ndcl/certificate.hpp"

namespace ndcl::proof {

/// The least Lagrangian over the leaves. It throws Refusal unless the leaves hold every design between them.
double least_leaf(const Instance& instance, const Certificate::Tree& tree);

}  // namespace ndcl::proof

#pragma once

#include <string>

#include "ndcl/what_if.hpp"

namespace ndcl::cli {

/// For each scenario: the change in each part of the cost, and the largest loads that have moved or are lost. It is
/// empty for more than a few scenarios, unless it is `wanted`.
std::string explain(const Instance& instance, const Comparison& comparison, bool wanted);

}  // namespace ndcl::cli

#pragma once

#include <string>

#include "ndcl/what_if.hpp"

namespace ndcl::cli {

/// The comparison for people: a table, and notes under it.
std::string tabulate(const Instance& instance, const Comparison& comparison);

}  // namespace ndcl::cli

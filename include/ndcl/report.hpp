#pragma once

#include <string>
#include <string_view>

#include "ndcl/what_if.hpp"

// One self-contained page, which needs no network.
namespace ndcl {

/// A design that may be invalid must come from appraise().
std::string to_html(const Instance& instance, const Solution& solution, std::string_view title);
/// `instance` is the base's.
std::string to_html(const Instance& instance, const Comparison& comparison, std::string_view title);

/// One page for two designs of an instance. `after` comes from compare_designs(), and is shown first.
std::string two_designs_html(const Instance& instance, const Solution& before, std::string_view before_name,
                             const Outcome& after, std::string_view title);

}  // namespace ndcl

#pragma once

#include <string>
#include <string_view>

#include "ndcl/what_if.hpp"

// One self-contained page, which needs no network.
namespace ndcl {

std::string to_html(const Instance& instance, const Solution& solution, std::string_view title);
/// `instance` is the base's.
std::string to_html(const Instance& instance, const Comparison& comparison, std::string_view title);

}  // namespace ndcl

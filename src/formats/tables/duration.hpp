#pragma once

#include <optional>
#include <string_view>

namespace ndcl {

/// The seconds of a duration: `5:30`, `29:05:30.5`, `1 day, 5:30:00` as Python and pandas write it, or ISO 8601's
/// `PT5H30M`. Two parts are hours and minutes, or if `is_short`, minutes and seconds.
std::optional<double> parse_duration(std::string_view text, bool is_short = false);

}  // namespace ndcl

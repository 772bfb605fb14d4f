#pragma once

#include <cstdint>
#include <optional>

#include "ndcl/instance.hpp"

namespace ndcl {

/// Throws InputError unless demand can be split into it.
void validate_split_unit(double unit);

/// The copies of `unit` that make `count` times the demand, or limits::copies + 1 if they are more. None if the demand
/// is no multiple of the unit.
std::optional<std::int64_t> copies_of(double unit, double demand, std::int64_t count);

/// What each of `copies` pays of `loads` times the price, to the nearest double.
double shared_price(double price, std::int64_t loads, std::int64_t copies);

/// Makes copies of `unit` of a valid commodity, unless its demand is 0. False if that is no multiple of the unit.
[[nodiscard]] bool split_commodity(Commodity& commodity, double unit);

}  // namespace ndcl

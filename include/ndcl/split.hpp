#pragma once

#include <optional>
#include <string>

#include "ndcl/instance.hpp"
#include "ndcl/solution.hpp"

// Demand that may be divided over several routes.
namespace ndcl {

/// The instance with each demand cut into copies of `unit`, which share its `unserved_cost`. Demands of 0 stay.
/// Throws InvalidRow for a demand that is no multiple of the unit or makes too many copies, and InputError for a unit
/// that is not a positive number.
Instance split(const Instance& instance, double unit);

/// A design of the instance before its split, in the copies that it has now. Any other design stays as it is.
/// solve(), bound(), WhatIf and MipModel do this to their start.
Design in_split_copies(const Instance& instance, Design design);

/// One sentence for the user, if the design seems to have been made with another unit than the instance has.
std::optional<std::string> split_hint(const Instance& instance, const Design& design);

}  // namespace ndcl

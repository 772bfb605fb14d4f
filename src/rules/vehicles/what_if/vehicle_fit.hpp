#pragma once

#include <optional>
#include <span>
#include <vector>

#include "what_if/variant.hpp"

namespace ndcl {

/// Variant::fit() on the arcs that vehicles rule. `fitted` has the routes, and the units that the first measure alone
/// needs. `known` has the units of the design that the routes come from, if any does; they need not fit.
///
/// Returns the better of two designs that are valid: one with the known units as they are, and one that keeps those
/// which carry a load, replaces those which do not suffice, and adds the cheapest empty runs.
std::optional<Design> fit_vehicles(const Variant& variant, const Design& fitted, std::span<const OpenArc> known);

}  // namespace ndcl

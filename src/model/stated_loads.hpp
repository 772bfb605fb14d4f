#pragma once

#include <algorithm>
#include <optional>
#include <vector>

#include "model/numbers/exact.hpp"
#include "ndcl/instance.hpp"
#include "ndcl/solution.hpp"

// Loads and capacities in the user's units, exactly. They stand in for the scaled ones where those are rounded.
namespace ndcl {

/// The load on an arc, by direction.
struct StatedLoad {
  [[nodiscard]] Exact total() const { return forwards + backwards; }
  /// What must fit the arc's capacity.
  [[nodiscard]] Exact peak(const Arc& arc) const {
    return arc.direction == Direction::duplex ? std::max(forwards, backwards) : total();
  }

  Exact forwards;
  Exact backwards;
};

/// The demand of the route's copies. The instance must have its commodity.
Exact stated_load(const Instance& instance, const Route& route);

/// By arc; empty unless the instance has rounded loads. Arcs and commodities that it lacks are passed over.
std::vector<StatedLoad> loads_if_rounded(const Instance& instance, const Design& design);

/// Of these units and what exists. Sizes that the arc lacks carry nothing, and an unlimited one more than any load.
Exact stated_capacity(const Arc& arc, const OpenArc& open);

/// These units if they carry the load, and else the cheapest that do with more of one size; none if no size can.
std::optional<OpenArc> with_enough_units(const Arc& arc, const OpenArc& open, const Exact& load);

/// The arcs and hubs on which the design's routes are above any capacity that can be built, largest first.
/// The instance has rounded loads.
std::vector<Overload> stated_overloads(const Instance& instance, const Design& design);

}  // namespace ndcl

#pragma once

#include <memory>
#include <vector>

#include "cuts/cut.hpp"
#include "design/guide.hpp"
#include "design/routing.hpp"
#include "runtime/deadline.hpp"
#include "runtime/random.hpp"

namespace ndcl {

/// A first price for a unit of overload: about what capacity and a detour cost.
double overload_price(const Network& network);

/// Rounds a fractional design, then adds units wherever a pooled cover shows that capacity is missing.
std::vector<double> round_design(const Network& network, const std::vector<double>& fractional,
                                 const std::vector<std::shared_ptr<const Cut>>& cuts);

/// Routes the copies that have no path, largest first. False if the deadline passes.
bool complete(Routing& routing, const Guide& guide, Random& random, const Deadline& deadline);

/// Moves copies off overloaded arcs, whose price rises each round, so that they displace others where they must.
/// Gives up when the overloaded arcs stop getting fewer. Returns whether the routing is feasible.
bool repair(Routing& routing, const Guide& guide, Random& random, const Deadline& deadline);

/// In the user's units, largest first.
std::vector<Overload> overloads_of(const Routing& routing);

}  // namespace ndcl

#pragma once

#include "bound/relaxation/dual_start.hpp"
#include "bound/relaxation/relaxation.hpp"
#include "cuts/fractional_point.hpp"
#include "ndcl/certificate.hpp"

// What the rest of the engine reads off a relaxation. Nothing here changes it.
namespace ndcl {

/// The averaged flows, with this design.
FractionalPoint fractional_point(const DualState& state, ByVariable<double> design);

/// For each commodity, the path within its limits that carries most of its averaged flow.
ByCommodity<Path> heaviest_paths(const DualState& state);

/// What the averaged flows cost in the strong LP, but for the limits on units. No ascent can raise the bound above it.
double averaged_cost(const DualState& state);

/// The links of the averaged design, each counted up to one unit.
double count_open_links(const DualState& state);

/// The links on which the priced copies overfill a knapsack.
int count_knapsack_links(const DualState& state);

/// On the links with many steps: what whole units for the loads would cost beyond the fractional ones, each link's over
/// the number of its users. Many users can trade load until it fits a step, and few cannot.
double rounding_cost(const DualState& state);

/// (alpha + sum w) / u at the centre: what the relaxation charges for a unit of load on the link.
ByLink<double> shadow_prices(const DualState& state);

/// What one unit of the link collects at the centre, from its averaged packing and from the cuts.
ByLink<double> link_worths(const Subgradient& relaxation);

/// The multipliers that prove the relaxation's bound, which it must have, with a price for every cut of the pool.
Certificate::Leaf leaf_proof(const Relaxation& relaxation);

/// The same, with only the cuts that have a price.
Certificate root_proof(const Relaxation& relaxation);

DualStart snapshot(const Relaxation& relaxation);

}  // namespace ndcl

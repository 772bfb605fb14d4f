#pragma once

#include <span>

#include "graph/network.hpp"

namespace ndcl {

/// What a commodity must pay for an arc, beyond routing, if its node potentials are to be distances.
struct Claim {
  ArcUse use{};
  double price = 0;
  double share = 0;  ///< Of a unit's capacity, which is how much of alpha the commodity pays.
};

/// Parts the prices on one link into alpha, which it returns, and w, which it leaves in the claims and may be negative.
/// Alpha is the largest that keeps the link's income within its fixed cost, or else the one with the least income.
/// An income that is still too high is scaled down.
double settle_claims(std::span<Claim> claims, double fixed_cost);

}  // namespace ndcl

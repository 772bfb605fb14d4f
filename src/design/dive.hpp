#pragma once

#include <vector>

#include "bound/relaxation.hpp"
#include "runtime/allowance.hpp"
#include "runtime/random.hpp"

namespace ndcl {

/// Drives the fractional design towards whole units: each round makes the arcs that are mostly built cheaper and the
/// others dearer, and lets the relaxation answer. Nothing is fixed, so a dive cannot become infeasible.
/// It fits its pace to the allowance, whose steps are rounds.
std::vector<double> dive(const Network& network, Relaxation relaxation, const Allowance& allowance, Random& random);

}  // namespace ndcl

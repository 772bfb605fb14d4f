#pragma once

#include <map>

#include "certificate/problem.hpp"

namespace ndcl::proof {

/// A lower bound on the least of  cost * z - (what the copies that fit into z units pay)  over these units, at these
/// prices. It is that least value unless the knapsacks are hard, and never less than the bound of their LPs.
Ticks least_loading(const Problem& problem, LinkId link, const std::map<ArcUse, Ticks>& prices, const Ticks& cost,
                    Units units);

}  // namespace ndcl::proof

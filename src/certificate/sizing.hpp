#pragma once

#include <map>
#include <optional>

#include "certificate/problem.hpp"

// The subproblems of a link that is not plain.
namespace ndcl::proof {

/// What one of the link's design variables costs, and the values that it may take.
struct Term {
  Ticks cost;
  Units units;
};

/// A lower bound on the least of  (the terms' costs) - (what the copies that fit pay at these prices)  over the link's
/// installations; none if the terms leave none. `sizes` has a term for each size.
std::optional<Ticks> least_sizing(const Problem& problem, LinkId link, const std::map<ArcUse, Ticks>& prices,
                                  const Term& activation, const std::vector<Term>& sizes);

/// A lower bound on what it costs to build the link for a load that it can carry. It is that cost unless the link has
/// very many ways to do so.
Ticks least_building_cost(const Problem& problem, LinkId link, Load load);

}  // namespace ndcl::proof

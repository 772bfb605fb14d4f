#pragma once

#include <vector>

#include "mip/prices.hpp"
#include "mip/rows/rows.hpp"

// Where a link's income from the linking prices w is a knapsack, one row gives the LP the same bound.
namespace ndcl {

/// sum w x <= base + income z,  for a plain link. `flows` has the positive prices, and is not empty.
Constraint knapsack_row(LinkId link, const Prices::OfLink& prices, std::vector<Term> flows, int unit_column);

/// A variable's price, and its upper bound.
struct PricedColumn {
  int column = 0;
  double price = 0;
  std::int64_t most = 0;
};

/// sum w x <= base + sum (net cost) y,  over the activation and the sizes of any other link.
Constraint knapsack_row(LinkId link, double base, const std::vector<PricedColumn>& flows,
                        const std::vector<PricedColumn>& units);

}  // namespace ndcl

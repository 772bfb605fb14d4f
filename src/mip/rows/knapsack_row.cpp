#include "mip/rows/knapsack_row.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "model/numbers/tolerances.hpp"

namespace ndcl {

Constraint knapsack_row(LinkId link, const Prices::OfLink& prices, std::vector<Term> flows, int unit_column) {
  std::vector<Term> terms = std::move(flows);
  const double income =
      std::max(prices.unit_income + prices.base_income, std::ranges::max(terms, {}, &Term::coefficient).coefficient);
  for (Term& term : terms) term.coefficient /= income * (1 + tolerance::knapsack_row);
  std::erase_if(terms, [](const Term& term) { return term.coefficient < tolerance::least_coefficient; });
  terms.push_back({unit_column, -std::max(prices.unit_income / income, tolerance::least_coefficient)});
  for (Term& term : terms) term.coefficient *= tolerance::knapsack_row_scale;
  const double base = prices.base_income / income * tolerance::knapsack_row_scale;
  return {{'p', link.number()}, Sense::at_most, base, std::move(terms)};
}

Constraint knapsack_row(LinkId link, double base, const std::vector<PricedColumn>& flows,
                        const std::vector<PricedColumn>& units) {
  Constraint row{{'p', link.number()}, Sense::at_most};
  double most_income = 0;
  const auto add = [&](const PricedColumn& item, double coefficient) {
    if (coefficient != 0) row.terms.push_back({item.column, coefficient});
    most_income += std::max(0.0, coefficient) * static_cast<double>(item.most);
  };
  for (const PricedColumn& flow : flows) add(flow, flow.price);
  for (const PricedColumn& unit : units) add(unit, -unit.price);
  // One unit that costs more than all income satisfies the row anyway, and must not dwarf the other coefficients.
  double largest = 0;
  for (Term& term : row.terms) {
    term.coefficient = std::max(term.coefficient, -most_income);
    largest = std::max(largest, std::abs(term.coefficient));
  }
  // No variable is negative, so lowering a coefficient only weakens the row.
  for (Term& term : row.terms) {
    const double share = term.coefficient / largest;
    if (share < 0) {
      term.coefficient = std::min(share, -tolerance::least_coefficient);
    } else {
      term.coefficient = share < tolerance::least_coefficient ? 0 : share / (1 + tolerance::knapsack_row);
    }
    term.coefficient *= tolerance::knapsack_row_scale;
  }
  std::erase_if(row.terms, [](const Term& term) { return term.coefficient == 0; });
  row.right_side = base / largest * tolerance::knapsack_row_scale;
  return row;
}

}  // namespace ndcl

#include "mip/rows/rows.hpp"

#include <algorithm>
#include <utility>

#include "model/numbers/tolerances.hpp"

namespace ndcl {
namespace {

Wide magnitude(Wide value) { return value < 0 ? -value : value; }

Wide largest_coefficient(const WholeRow& row) {
  Wide largest = 0;
  for (const WholeTerm& term : row.terms) largest = std::max(largest, magnitude(term.coefficient));
  return largest;
}

Wide scale_of(const WholeRow& row) {
  Wide scale = 1;
  for (const Wide largest = largest_coefficient(row); largest > scale * tolerance::largest_coefficient;) scale *= 2;
  return scale;
}

}  // namespace

void WholeRow::reduce() {
  std::erase_if(terms, [](const WholeTerm& term) { return term.coefficient == 0; });
  Wide divisor = 0;
  for (auto term = terms.begin(); term != terms.end() && divisor != 1; ++term) {
    for (Wide rest = magnitude(term->coefficient); rest != 0;) rest = std::exchange(divisor, rest) % rest;
  }
  if (divisor <= 1) return;
  for (WholeTerm& term : terms) term.coefficient /= divisor;
  right_side = floor_divide(right_side, divisor);
}

bool WholeRow::is_exact_for_solvers() const {
  return static_cast<double>(largest_coefficient(*this)) * tolerance::solver_integrality < 1;
}

Constraint WholeRow::at_most(Name name) const {
  const auto scale = static_cast<double>(scale_of(*this));
  Constraint row{name, Sense::at_most, static_cast<double>(right_side) / scale};
  row.terms.reserve(terms.size());
  for (const auto& [column, coefficient] : terms)
    row.terms.push_back({column, static_cast<double>(coefficient) / scale});
  return row;
}

Constraint WholeRow::at_least(Name name) const {
  const Wide scale = scale_of(*this);
  Constraint row{name, Sense::at_least, static_cast<double>(ceil_divide(right_side, scale))};
  for (const auto& [column, coefficient] : terms) {
    if (const Wide rounded = ceil_divide(coefficient, scale); rounded != 0)
      row.terms.push_back({column, static_cast<double>(rounded)});
  }
  return row;
}

}  // namespace ndcl

#include "mip/rows/deadline_rows.hpp"

#include <algorithm>
#include <utility>

#include "model/numbers/tolerances.hpp"
#include "ndcl/instance.hpp"

namespace ndcl {
namespace {

/// A group of digits is below this, so the integrality tolerance adds up to 1 only along a hundred arcs.
constexpr Wide group_base = 1000;

/// Whether a route that is late by 1 stays so if each of its flows falls short of 1 by a solver's tolerance.
bool is_seen_by_solvers(Wide deadline) { return static_cast<double>(deadline + 1) * tolerance::solver_integrality < 1; }

/// Takes the last group of digits off all numbers of the row.
WholeRow take_group(WholeRow& row) {
  WholeRow group{.right_side = row.right_side % group_base};
  row.right_side /= group_base;
  for (WholeTerm& term : row.terms) {
    if (const Wide digits = term.coefficient % group_base; digits != 0) group.terms.push_back({term.column, digits});
    term.coefficient /= group_base;
  }
  std::erase_if(row.terms, [](const WholeTerm& term) { return term.coefficient == 0; });
  return group;
}

}  // namespace

DeadlineRows::DeadlineRows(WholeRow times) {
  times.reduce();
  for (WholeTerm& term : times.terms) term.coefficient = std::min(term.coefficient, times.right_side + 1);
  while (!times.terms.empty() && !is_seen_by_solvers(times.right_side)) groups_.push_back(take_group(times));
  // Without terms, the last row limits only a carry, which never comes near this.
  times.right_side = std::min<Wide>(times.right_side, limits::nodes);
  groups_.push_back(std::move(times));
}

void DeadlineRows::set_carries(int shift, int first_carry, std::span<std::int64_t> values) const {
  Wide carry = 0;
  for (int group = 0; group < carry_count(); ++group) {
    Wide excess = carry - groups_[group].right_side;
    for (const auto& [column, digits] : groups_[group].terms) excess += digits * values[column + shift];
    carry = ceil_divide(excess, group_base);
    values[first_carry + group] = static_cast<std::int64_t>(carry);
  }
}

void DeadlineRows::visit(Name name, int shift, int first_carry,
                         const std::function<void(const Constraint&)>& visit) const {
  for (int group = 0; group <= carry_count(); ++group) {
    Constraint row = groups_[group].at_most({name.letter, name.first, name.second, group});
    for (Term& term : row.terms) term.column += shift;
    if (group > 0) row.terms.push_back({first_carry + group - 1, 1});
    if (group < carry_count()) row.terms.push_back({first_carry + group, -static_cast<double>(group_base)});
    if (!row.terms.empty()) visit(row);
  }
}

}  // namespace ndcl

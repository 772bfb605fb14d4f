#include "mip/rows/size_rows.hpp"

#include <algorithm>

#include "model/numbers/tolerances.hpp"

namespace ndcl {

bool SizeRows::may_build_unseen() const {
  return std::ranges::any_of(
      sizes, [](const Size& size) { return static_cast<double>(size.most) * tolerance::solver_integrality >= 1; });
}

void SizeRows::visit(const std::function<void(const Constraint&)>& visit) const {
  if (sizes.empty()) return;
  WholeRow any_unit{{{activation_column, 1}}};
  WholeRow choices{{{activation_column, -1}}};
  for (const Size& size : sizes) {
    const int choice = needs_choice_column(size) ? size.choice_column : size.column;
    const int permission = is_exclusive() ? choice : activation_column;
    if (permission != size.column)
      visit(WholeRow{{{size.column, 1}, {permission, -size.most}}}.at_most({'m', link.number(), size.number}));
    any_unit.terms.push_back({size.column, -1});
    choices.terms.push_back({choice, 1});
  }
  visit(any_unit.at_most({'l', link.number()}));
  if (is_exclusive()) visit(choices.at_most({'q', link.number()}));
}

}  // namespace ndcl

#include "mip/rows/capacity_rows.hpp"

#include <algorithm>
#include <utility>

namespace ndcl {

CapacityRows::CapacityRows(const Grain& grain, const Contents& contents, int tie_column) : tie_column_(tie_column) {
  if (contents.flows.empty()) return;
  loads_ = WholeRow{.right_side = contents.existing};
  binds_ = contents.existing > 0 && contents.offered > contents.existing;
  for (const Item& units : contents.units) {
    loads_->terms.push_back({units.column, -units.load});
    binds_ = binds_ || contents.offered > contents.existing + units.load;
  }
  for (const Item& flow : contents.flows) loads_->terms.push_back({flow.column, flow.load});
  if (!loads_->is_exact_for_solvers()) loads_->reduce();
  if (!loads_->is_exact_for_solvers() && binds_) count_in_grains(grain, contents);
}

void CapacityRows::count_in_grains(const Grain& grain, const Contents& contents) {
  const std::optional<Grain::Parts> existing = grain.split(contents.existing);
  if (!existing) return;
  WholeRow grains{.right_side = existing->grains};
  WholeRow residues{.right_side = existing->residue};
  Wide most_excess = std::max<Wide>(0, -existing->residue);  // The range of the residues' sum.
  Wide most_shortfall = std::max<Wide>(0, existing->residue);
  const auto add = [&](const Item& item, int sign) {
    const std::optional<Grain::Parts> parts = grain.split(item.load);
    if (!parts) return false;
    const Wide residue = sign * parts->residue;
    grains.terms.push_back({item.column, sign * parts->grains});
    residues.terms.push_back({item.column, residue});
    (residue > 0 ? most_excess : most_shortfall) += (residue > 0 ? residue : -residue) * item.most;
    return true;
  };
  if (!std::ranges::all_of(contents.units, [&](const Item& units) { return add(units, -1); })) return;
  bool complete = true;
  for (const Item& flow : contents.flows) complete = add(flow, 1) && complete;
  // Residues that could make up a whole grain decide more than ties.
  if (std::max(most_excess, most_shortfall) >= grain.size() || (!complete && most_excess == 0)) return;

  if (complete) loads_.reset();
  if (most_excess > 0) {
    grains.terms.push_back({tie_column_, 1});
    residues.terms.push_back({tie_column_, -most_excess});
    residues.reduce();
    residues_ = std::move(residues);
  }
  grains.reduce();
  grains_ = std::move(grains);
}

bool CapacityRows::tie_value(const std::function<std::int64_t(int)>& value) const {
  if (!residues_) return false;
  Wide sum = 0;
  for (const auto& [column, coefficient] : residues_->terms)
    sum += column == tie_column_ ? 0 : coefficient * value(column);
  return sum > residues_->right_side;
}

bool CapacityRows::may_overload() const {
  const auto is_exact = [](const std::optional<WholeRow>& row) { return !row || row->is_exact_for_solvers(); };
  return binds_ && !(is_exact(loads_) && is_exact(grains_) && is_exact(residues_));
}

void CapacityRows::visit(Name name, const std::function<void(const Constraint&)>& visit) const {
  if (loads_) visit(loads_->at_most({'u', name.first, name.second}));
  if (grains_) visit(grains_->at_most({'g', name.first, name.second}));
  if (residues_) visit(residues_->at_most({'r', name.first, name.second}));
}

}  // namespace ndcl

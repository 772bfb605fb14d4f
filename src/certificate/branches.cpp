#include "certificate/branches.hpp"

#include <algorithm>

#include "certificate/lagrangian.hpp"

namespace ndcl::proof {
namespace {

/// A split on the way from the root to the current node.
struct Step {
  Certificate::Split split;
  Units before;
  bool upper = false;
};

}  // namespace

double least_leaf(const Instance& instance, const Certificate::Tree& tree) {
  const std::vector<Inequality> cuts = rebuild_all(instance, tree.cuts, "the tree's cut");
  std::vector<Units> units = all_units(instance);
  std::vector<Step> steps;
  double least = infinity;
  bool whole = false;
  for (const auto& node : tree.nodes) {
    require(!whole, "the tree goes on after its last leaf");
    if (const auto* split = std::get_if<Certificate::Split>(&node)) {
      require_index(split->arc, instance.arc_count(), "arc");
      Units& range = units[split->arc];
      require(range.least <= split->units && split->units < range.most, "a split leaves one side empty");
      steps.push_back({*split, range});
      range.most = split->units;
      continue;
    }
    least = std::min(least, Lagrangian(instance, std::get<Certificate::Leaf>(node), cuts, units).value());
    for (; !steps.empty() && steps.back().upper; steps.pop_back()) units[steps.back().split.arc] = steps.back().before;
    whole = steps.empty();
    if (whole) continue;
    Step& step = steps.back();
    step.upper = true;
    units[step.split.arc] = {step.split.units + 1, step.before.most};
  }
  require(whole, "a side of a split has no leaf");
  return least;
}

}  // namespace ndcl::proof

#include "what_if/local/local_search.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "solver/solver.hpp"
#include "what_if/editing/rows.hpp"
#include "what_if/local/neighbourhood.hpp"
#include "what_if/merger.hpp"
#include "what_if/stand_in.hpp"

namespace ndcl {
namespace {

// The nodes that the first region has beyond the core: enough for a choice of detours.
constexpr std::size_t first_margin = 16;
constexpr std::size_t repair_growth = 4;  // A repair that fails takes long, so few are tried.
// Each region of the improvement has this many times the margin of the last. Most gains lie near the change.
constexpr double improvement_growth = 1.3;
constexpr double moves_per_open_arc = 80;  // With fewer, a chain finds more gains by luck than by the change.
constexpr double widest_share = 0.5;       // Of the nodes. On more, the whole engine does better, since it has a bound.

}  // namespace

LocalSearch::LocalSearch(const KeptDesign& kept, const Edit& edit, double change_cost, std::uint64_t seed)
    : draft_(kept, edit), change_cost_(change_cost), seed_(seed), core_(core_of(draft_)) {}

std::vector<int> LocalSearch::nodes_of_region(std::size_t count) const {
  return draft_.edit.has_rules() ? all_rows(draft_.edit.nodes.size()) : nodes_around(draft_, core_, count);
}

bool LocalSearch::repair(const Deadline& deadline) {
  const Deadline endless = deadline.with_limit(std::numeric_limits<double>::infinity());
  for (std::size_t count = core_.size() + first_margin, tries = 0;; count *= repair_growth, ++tries) {
    const std::vector<int> nodes = nodes_of_region(count);
    const Region region(draft_, nodes, change_cost_);
    if (const std::optional<Design> design = search(region, 0, tries == 0 ? endless : deadline)) {
      cost_ = draft_.kept.cost - base_cost(nodes) + region.variant().cost(*design).total();
      region.hand_back(*design, draft_);
      return true;
    }
    if (nodes.size() < count || draft_.edit.has_rules() || deadline.passed()) return false;
  }
}

Exact LocalSearch::base_cost(std::vector<int> nodes) const {
  const Instance& instance = draft_.kept.instance;
  std::erase_if(nodes, [&](int node) { return node >= instance.node_count(); });
  const Edit none(instance, {});
  const Region region({draft_.kept, none}, std::move(nodes), 0);
  return region.variant().cost(region.design()).total();
}

bool LocalSearch::improve(const Budget& budget, bool hands_over, const std::function<void()>& on_gain) {
  for (double margin = first_margin; budget.used(moves_) < 1; margin *= improvement_growth) {
    margin = std::min<double>(margin, draft_.edit.nodes.size());
    const std::size_t count = core_.size() + static_cast<std::size_t>(margin);
    if (hands_over && (draft_.edit.has_rules() || static_cast<double>(count) > widest_share * draft_.edit.nodes.size()))
      return true;
    const Region region(draft_, nodes_of_region(count), change_cost_);
    const Variant& variant = region.variant();
    const std::optional<Design> present = variant.fit(region.design());
    if (!present) return true;  // Limits that are rounded down may rule it out.
    const double moves = moves_per_open_arc * static_cast<double>(present->open_arcs.size());
    const std::optional<Design> design = search(region, moves, budget.deadline());
    if (!design) continue;
    const Exact before = variant.cost(*present).total();
    const Exact after = variant.cost(*design).total();
    if (variant.score(*design, after) >= variant.score(*present, before)) continue;
    region.hand_back(*design, draft_);
    cost_ += after - before;
    on_gain();
  }
  return false;
}

std::optional<Design> LocalSearch::search(const Region& region, double moves, const Deadline& deadline) {
  const Variant& variant = region.variant();
  if (variant.instance().has_rounded_loads()) return std::nullopt;
  const StandIn model = stand_in(variant, Bias::restriction);
  if (model.instance.has_rounded_loads()) return std::nullopt;
  Rework task{.start = model.from_variant(region.design()), .moves = moves, .seed = seed_++};
  for (const int arc : region.arcs()) {
    const bool is_known = !draft_.edit.arcs.changed().contains(arc);
    task.fractional_units.push_back(is_known ? draft_.kept.fractional_units[arc] : Rework::unknown_units);
    task.shadow_prices.push_back(is_known ? draft_.kept.shadow_prices[arc] : 0);
  }
  moves_ += static_cast<std::int64_t>(moves);
  std::optional<Design> found = rework(model.instance, task, deadline);
  if (found) found = variant.fit(model.to_variant(*found));
  if (!found) return found;
  // A gain that has nothing to do with the change is the base's to make.
  const auto concerns = [&](int row, std::span<const int> arcs) {
    return draft_.edit.commodities.changed().contains(region.commodity(row)) ||
           std::ranges::any_of(arcs, [&](int arc) { return draft_.disturbed_arcs().contains(region.arcs()[arc]); });
  };
  Merger merger(variant, *found);
  return merger.go_back_to(variant.instance(), region.design(), concerns) ? variant.fit(merger.design()) : found;
}

}  // namespace ndcl

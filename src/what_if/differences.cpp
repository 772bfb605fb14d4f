#include "what_if/differences.hpp"

#include <algorithm>
#include <map>

#include "model/tolerances.hpp"

namespace ndcl {
namespace {

/// How many copies of a commodity take each path.
using Spread = std::map<std::vector<int>, std::int64_t>;

std::vector<Spread> spreads(const Instance& instance, const Design& design) {
  std::vector<Spread> all(instance.commodities().size());
  for (const Route& route : design.routes) {
    if (!route.arcs.empty()) all[route.commodity][route.arcs] += route.count;
  }
  return all;
}

class Loads {
 public:
  explicit Loads(const Variant& variant) : variant_(variant), arcs_(variant.instance().arcs().size()) {
    for (int arc = 0; arc < std::ssize(arcs_); ++arc) arcs_[arc].cost = building_estimate(arc).value_or(0);
  }

  /// Returns what it adds to the cost. `overloaded` counts the arcs that are.
  long double add(int commodity, const Spread& spread, int sign) {
    const Instance& instance = variant_.instance();
    long double change = 0;
    for (const auto& [path, count] : spread) {
      const Wide load = static_cast<Wide>(sign * count) * instance.scaled_demand(commodity);
      walk_path(instance, commodity, path, [&](int index, bool is_backwards) {
        State& arc = arcs_[index];
        arc.load.add(is_backwards, load);
        const std::optional<long double> cost = building_estimate(index);
        overloaded += (cost ? 0 : 1) - (std::exchange(arc.is_overloaded, !cost) ? 1 : 0);
        if (cost) change += *cost - std::exchange(arc.cost, *cost);
        change += instance.arcs()[index].unit_cost * static_cast<long double>(load) / instance.load_scale();
      });
    }
    return change;
  }

  int overloaded = 0;

 private:
  struct State {
    ArcLoad load{};
    long double cost = 0;  ///< When it last carried its load.
    bool is_overloaded = false;
  };

  /// None if the arc cannot carry its load.
  [[nodiscard]] std::optional<long double> building_estimate(int index) const {
    const Standing standing = variant_.standing(index);
    const std::optional<OpenArc> open = standing.install_for(arcs_[index].load);
    return open ? std::optional(standing.estimate(*open)) : std::nullopt;
  }

  const Variant& variant_;
  std::vector<State> arcs_;
};

/// By arc; null where it is not open.
std::vector<const OpenArc*> open_by_arc(const Instance& instance, const Design& design) {
  std::vector<const OpenArc*> all(instance.arcs().size());
  for (const OpenArc& open : design.open_arcs) all[open.arc] = &open;
  return all;
}

std::optional<double> difference(const std::optional<Exact>& cost, const std::optional<Exact>& less) {
  return cost && less ? std::optional((*cost - *less).nearest()) : std::nullopt;
}

}  // namespace

Design with_base_routes(const Variant& variant, const Design& design, const Design& base) {
  std::vector<Spread> own = spreads(variant.instance(), design);
  const std::vector<Spread> wanted = spreads(variant.instance(), base);
  const int count = variant.instance().commodity_count();
  Loads loads(variant);
  for (int index = 0; index < count; ++index) loads.add(index, own[index], 1);
  for (bool moved = true; std::exchange(moved, false);) {
    for (int index = 0; index < count; ++index) {
      if (own[index].empty() || wanted[index].empty() || own[index] == wanted[index]) continue;
      const long double saved = -loads.add(index, own[index], -1);
      if (loads.add(index, wanted[index], 1) <= saved * (1 + tolerance::written_sum) && loads.overloaded == 0) {
        own[index] = wanted[index];
        moved = true;
      } else {
        loads.add(index, wanted[index], -1);
        loads.add(index, own[index], 1);
      }
    }
  }
  Design calmed;
  for (int index = 0; index < count; ++index) {
    for (const auto& [path, copies] : own[index]) calmed.routes.push_back({index, copies, path});
  }
  return calmed;
}

void describe_differences(const Variant& variant, Relation relation, const Solution& base,
                          const OptimumRange& base_range, Outcome& outcome) {
  const Solution& solution = outcome.solution;
  const OptimumRange range = variant.range(solution);
  outcome.change = difference(range.cost, base_range.cost);
  outcome.least_change = difference(range.bound, base_range.cost);
  outcome.most_change = difference(range.cost, base_range.bound);
  if (!solution.design || !base.design) return;
  if (!relation.easier) outcome.least_change = std::max(0.0, outcome.least_change.value_or(0));
  if (!relation.harder) outcome.most_change = std::min(0.0, outcome.most_change.value_or(0));

  const Instance& instance = variant.instance();
  const std::vector<const OpenArc*> before = open_by_arc(instance, *base.design);
  const std::vector<const OpenArc*> after = open_by_arc(instance, *solution.design);
  for (int arc = 0; arc < instance.arc_count(); ++arc) {
    if (before[arc] == nullptr || after[arc] == nullptr) {
      if (before[arc] != after[arc]) (before[arc] == nullptr ? outcome.opened : outcome.closed).push_back(arc);
    } else if (built_sizes(*before[arc]) != built_sizes(*after[arc])) {
      outcome.resized.push_back(arc);
    }
  }
  const std::vector<Spread> old_paths = spreads(instance, *base.design);
  const std::vector<Spread> new_paths = spreads(instance, *solution.design);
  for (int index = 0; index < instance.commodity_count(); ++index) {
    if (!old_paths[index].empty() && !new_paths[index].empty() && old_paths[index] != new_paths[index])
      outcome.rerouted.push_back(index);
  }
}

std::string_view Outcome::effect() const {
  if (solution.status == Status::infeasible) return "infeasible";
  if (least_change > 0) return "higher";
  if (most_change && *most_change < 0) return "lower";
  if (least_change == 0 && most_change == 0) return "none";
  return solution.design ? "unproven" : "unknown";
}

void Comparison::rank_by_harm() {
  std::ranges::stable_sort(outcomes, std::greater<>(), [](const Outcome& outcome) {
    const Solution& solution = outcome.solution;
    return std::tuple(solution.status == Status::infeasible, !solution.cost, solution.cost);
  });
}

}  // namespace ndcl

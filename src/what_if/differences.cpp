#include "what_if/differences.hpp"

#include <algorithm>

#include "ndcl/usage.hpp"
#include "what_if/spread.hpp"

namespace ndcl {
namespace {

/// By arc; null where it is not open.
std::vector<const OpenArc*> open_by_arc(const Instance& instance, const Design& design) {
  std::vector<const OpenArc*> all(instance.arcs().size());
  for (const OpenArc& open : design.open_arcs) all[open.arc] = &open;
  return all;
}

std::optional<double> difference(const std::optional<Exact>& cost, const std::optional<Exact>& less) {
  return cost && less ? std::optional((*cost - *less).nearest()) : std::nullopt;
}

/// By node: whether a route passes through it.
std::vector<bool> passed_nodes(const Instance& instance, const Design& design, std::size_t nodes) {
  std::vector<bool> passed(nodes);
  for (const Route& route : design.routes) {
    const std::vector<RouteStep> steps = steps_of(instance, route);
    for (std::size_t at = 1; at < steps.size(); ++at) passed[steps[at].from] = true;
  }
  return passed;
}

void compare_hubs(const Instance& base, const Design& base_design, const Instance& instance, Outcome& outcome) {
  if (!base.has_hubs() && !instance.has_hubs()) return;
  const std::vector<bool> before = passed_nodes(base, base_design, instance.nodes().size());
  const std::vector<bool> after = passed_nodes(instance, *outcome.solution.design, instance.nodes().size());
  for (int node = 0; node < instance.node_count(); ++node) {
    const bool is_hub = instance.nodes()[node].is_hub() || (node < base.node_count() && base.nodes()[node].is_hub());
    if (is_hub && before[node] != after[node])
      (after[node] ? outcome.opened_hubs : outcome.closed_hubs).push_back(node);
  }
}

/// Whether each copy of `part` has its path in `whole` too.
bool is_part_of(const Spread& part, const Spread& whole) {
  return std::ranges::all_of(part, [&](const Spread::value_type& entry) {
    const auto found = whole.find(entry.first);
    return found != whole.end() && found->second >= entry.second;
  });
}

void compare_routes(const Instance& base, const Design& base_design, const Instance& instance, Outcome& outcome) {
  const std::vector<Spread> before = spreads(instance, base_design);
  const std::vector<Spread> after = spreads(instance, *outcome.solution.design);
  for (int index = 0; index < instance.commodity_count(); ++index) {
    const Commodity& commodity = instance.commodities()[index];
    if (!commodity.needs_route()) continue;
    if (!is_part_of(before[index], after[index]) && !is_part_of(after[index], before[index]))
      outcome.rerouted.push_back(index);
    const bool was_there = index < base.commodity_count() && base.commodities()[index].needs_route();
    const std::int64_t were_unserved = was_there ? base.commodities()[index].count - copies_in(before[index]) : 0;
    const std::int64_t gained = were_unserved - (commodity.count - copies_in(after[index]));
    if (gained != 0) (gained > 0 ? outcome.newly_served : outcome.newly_unserved).push_back(index);
  }
}

}  // namespace

void describe_differences(const Variant& variant, Relation relation, const Instance& base_instance,
                          const Solution& base, const OptimumRange& base_range, Outcome& outcome) {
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
  compare_hubs(base_instance, *base.design, instance, outcome);
  compare_routes(base_instance, *base.design, instance, outcome);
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

#include "what_if/variant.hpp"

#include <algorithm>

#include "model/numbers/decimal.hpp"
#include "model/optimality.hpp"
#include "model/service.hpp"
#include "model/stated_loads.hpp"
#include "model/validity.hpp"
#include "ndcl/errors.hpp"
#include "ndcl/usage.hpp"
#include "rules/protection/model/walks.hpp"
#include "rules/protection/what_if/fail_over.hpp"
#include "rules/vehicles/what_if/vehicle_fit.hpp"
#include "what_if/frozen.hpp"
#include "what_if/spread.hpp"

namespace ndcl {
namespace {

/// By commodity of `here`: whether a design of `source` says what becomes of it.
std::vector<bool> decided_by(const Instance& source, const Design& design, const Instance& here) {
  std::vector<bool> decided(here.commodities().size());
  for (int index = 0; index < std::min(source.commodity_count(), here.commodity_count()); ++index)
    decided[index] = source.commodities()[index].needs_route();
  for (const Unserved& left : unserved_of(source, design)) {
    if (left.commodity < here.commodity_count())
      decided[left.commodity] = here.commodities()[left.commodity].is_optional();
  }
  return decided;
}

}  // namespace

Variant::Variant(Edited edited, const Paid* paid, const Steering& steering, int first_kept)
    : edited_(std::move(edited)),
      paid_(paid != nullptr ? *paid : Paid{}),
      prices_unserved_(instance().has_optional_demand()),
      change_cost_(steering.change_cost),
      steps_(instance().arcs().size()) {
  paid_.units.resize(instance().arcs().size());
  if (change_cost_ > 0) {
    reference_.resize(instance().arcs().size());
    for (const OpenArc& open : steering.open_arcs) reference_[open.arc] = open;
  }
  if (!is_frozen()) return;
  for (int index = 0; index < instance().commodity_count(); ++index)
    losable_.push_back(index < first_kept && !instance().commodities()[index].unserved_cost);
  edited_ = frozen(*this);
}

bool Variant::is_charged(int arc, const OpenArc* open) const {
  if (change_cost_ == 0) return false;
  const std::optional<OpenArc>& before = reference_[arc];
  return before && open != nullptr ? built_sizes(*before) != built_sizes(*open) : before || open != nullptr;
}

std::optional<OpenArc> Variant::install_for(int arc, const ArcLoad& load) const {
  const Standing stands = standing(arc);
  std::optional<OpenArc> cheapest = stands.install_for(load);
  if (!cheapest || change_cost_ == 0 || !reference_[arc]) return cheapest;
  std::optional<OpenArc> kept = stands.keep(*reference_[arc], load);
  return kept && stands.estimate(*kept) <= stands.estimate(*cheapest) + change_cost_ ? kept : cheapest;
}

std::vector<ArcLoad> Variant::loads_of(const Design& design) const {
  std::vector<ArcLoad> loads(instance().arcs().size());
  for_each_walk(design, [&](const Route& route) {
    const Wide load = static_cast<Wide>(instance().scaled_demand(route.commodity)) * route.count;
    walk_path(instance(), route.commodity, route.arcs,
              [&](int arc, bool is_backwards) { loads[arc].add(is_backwards, load); });
  });
  return loads;
}

std::vector<int> Variant::install_for(Design& routed) const {
  const Instance& here = instance();
  const std::vector<ArcLoad> loads = loads_of(routed);
  const std::vector<StatedLoad> stated = loads_if_rounded(here, routed);
  std::vector<int> overloaded;
  for (int arc = 0; arc < here.arc_count(); ++arc) {
    const Wide load = loads[arc].total();
    if (load == 0 && change_cost_ == 0 && !standing(arc).is_forced()) continue;
    const bool is_rounded = !stated.empty() && load > 0;
    std::optional<OpenArc> open = is_rounded ? standing(arc).install_for(stated[arc]) : install_for(arc, loads[arc]);
    if (!open) {
      overloaded.push_back(arc);
      continue;
    }
    open->load = is_rounded ? stated[arc].total().nearest() : static_cast<double>(load) / here.load_scale();
    if (open->units > 0 || load > 0) routed.open_arcs.push_back(std::move(*open));
  }
  return overloaded;
}

std::optional<Design> Variant::fit(const Design& design) const {
  const Instance& here = instance();
  Design fitted;
  for (const Route& route : design.routes) {
    if (route.commodity < 0 || route.commodity >= here.commodity_count()) continue;
    if (!here.commodities()[route.commodity].needs_route()) continue;
    if (std::ranges::any_of(arcs_with_backup(route), [&](int arc) { return arc < 0 || arc >= here.arc_count(); }))
      return std::nullopt;
    fitted.routes.push_back(surviving(route, here.commodities()[route.commodity], here.arcs()));
  }
  for (int index = 0; index < here.commodity_count(); ++index) {
    const Commodity& commodity = here.commodities()[index];
    if (commodity.origin == commodity.destination && commodity.count > 0)
      fitted.routes.push_back({index, commodity.count});
  }
  std::ranges::stable_sort(fitted.routes, {}, &Route::commodity);
  if (!install_for(fitted).empty()) return std::nullopt;
  const auto if_valid = [&]() -> std::optional<Design> {
    if (here.has_vehicle_rules()) return fit_vehicles(*this, fitted, design.open_arcs);
    return is_valid(here, fitted) ? std::optional(std::move(fitted)) : std::nullopt;
  };
  if (std::optional<Design> valid = if_valid(); valid || change_cost_ == 0 || !here.has_layout()) return valid;
  // Units that are kept only to avoid the change cost may be what breaks a limit.
  const std::vector<ArcLoad> loads = loads_of(fitted);
  for (OpenArc& open : fitted.open_arcs) {
    const std::optional<OpenArc> least =
        here.has_rounded_loads() ? std::nullopt : standing(open.arc).install_for(loads[open.arc]);
    if (least && least->units == 0) open = {open.arc, 0, open.load};
  }
  std::erase_if(fitted.open_arcs, [](const OpenArc& open) { return open.units == 0 && open.load == 0; });
  return if_valid();
}

DesignCost Variant::cost(const Design& design) const {
  DesignCost cost = cost_of(instance(), design);
  for (const OpenArc& open : design.open_arcs) {
    const Standing stands = standing(open.arc);
    if (!stands.is_activated()) continue;
    const Arc& arc = instance().arcs()[open.arc];
    const OpenArc unpaid = stands.unpaid(open);
    cost.fixed +=
        building_cost(arc, unpaid) - building_cost(arc, open) - Exact(unpaid.units > 0 ? arc.activation_cost : 0);
  }
  if (!prices_unserved_) cost.unserved.reset();
  if (paid_.hubs.empty()) return cost;
  for (const NodeLoad& hub : hub_loads(instance(), design)) {
    if (is_paid_hub(hub.node)) cost.hubs = *cost.hubs - Exact(instance().nodes()[hub.node].hub_cost);
  }
  return cost;
}

std::vector<Unserved> Variant::losses(const Design& design) const {
  std::vector<Unserved> left = is_frozen() ? unserved_of(instance(), design) : std::vector<Unserved>();
  std::erase_if(left, [&](const Unserved& one) { return !may_lose(one.commodity); });
  return left;
}

Exact Variant::lost(const Design& design) const {
  Exact demand;
  for (const Unserved& left : losses(design))
    demand += Exact(instance().commodities()[left.commodity].demand) * Exact(left.count, 0);
  return demand;
}

Score Variant::score(const Design& design, const Exact& cost) const {
  std::int64_t changes = std::ranges::count_if(reference_, [](const auto& open) { return open.has_value(); });
  for (const OpenArc& open : std::span(design.open_arcs).first(change_cost_ > 0 ? design.open_arcs.size() : 0))
    changes += (is_charged(open.arc, &open) ? 1 : 0) - (reference_[open.arc] ? 1 : 0);
  return {lost(design), cost + Exact(change_cost_) * Exact(changes, 0)};
}

std::strong_ordering Variant::compare(const Design& design, const Exact& total, const Solution& solution) const {
  // Mostly the cost that the solution states decides, and its design need not be priced again.
  if (change_cost_ == 0 && !is_frozen() && total.nearest() != *solution.cost)
    return total.nearest() < *solution.cost ? std::strong_ordering::less : std::strong_ordering::greater;
  return score(design, total) <=> score(*solution.design, cost(*solution.design).total());
}

OptimumRange Variant::range(const Solution& solution) const {
  OptimumRange range;
  if (solution.design) range.cost = cost(*solution.design).total();
  range.bound = stated_bound(instance(), solution, range.cost);
  return range;
}

bool Variant::offer(const std::optional<Design>& design, Solution& solution, bool on_tie) const {
  std::optional<Design> fitted = design ? fit(*design) : std::nullopt;
  if (!fitted) return false;
  const DesignCost offered = cost(*fitted);
  if (solution.design) {
    const std::strong_ordering order = compare(*fitted, offered.total(), solution);
    if (std::is_gt(order) || (std::is_eq(order) && !on_tie)) return false;
  }
  solution.design = std::move(fitted);
  offered.state_in(solution);
  return true;
}

bool Variant::borrow(const Instance& source, const std::optional<Design>& design, Solution& solution,
                     bool on_tie) const {
  if (!design) return false;
  const Design recounted = with_counts_of(instance(), source, *design);
  // Further copies may also stay unserved.
  const bool is_taken_as_it_is =
      instance().has_optional_demand() && recounted != *design && offer(design, solution, on_tie);
  if (!solution.design) return offer(recounted, solution, on_tie);
  const std::vector<bool> decided = decided_by(source, *design, instance());
  Design merged{.open_arcs = design->open_arcs};
  for (const Route& route : recounted.routes) {
    const bool is_known = route.commodity >= 0 && route.commodity < std::ssize(decided);
    if (is_known && decided[route.commodity]) merged.routes.push_back(route);
  }
  const std::size_t borrowed = merged.routes.size();
  for (const Route& route : solution.design->routes) {
    if (!decided[route.commodity]) merged.routes.push_back(route);
  }
  // The routes that are kept may not fit beside the others, or may cost more than leaving their copies unserved.
  const bool may_do_without = merged.routes.size() > borrowed && instance().has_optional_demand();
  const bool is_taken_without = may_do_without && offer(recounted, solution, on_tie);
  return offer(merged, solution, on_tie) || is_taken_without || is_taken_as_it_is;
}

bool Variant::reprice(Solution& solution) const {
  const std::optional<Design> design = std::exchange(solution.design, std::nullopt);
  drop_design(solution);
  return !design || offer(design, solution, true);
}

void Variant::settle(Solution& solution, const OptimumRange& known) const {
  const auto& [bound, cost] = known;
  solution.lower_bound = bound ? std::optional(bound->at_most()) : std::nullopt;
  if (!cost) return;
  if (solution.status == Status::infeasible) throw InternalError("a scenario with a design was proved infeasible");
  const bool optimal = bound && judge(instance(), *cost, *bound);
  solution.lower_bound = std::min(solution.lower_bound, solution.cost);
  solution.status = optimal ? Status::optimal : Status::feasible;
  if (!optimal && solution.stopped == StopReason::optimal) solution.stopped = StopReason::converged;
  solution.overloads.clear();
  solution.broken_rules.clear();
}

void take_bound(const Solution& other, Solution& solution) {
  if (solution.status == Status::infeasible) return;
  solution.lower_bound = std::max(solution.lower_bound, other.lower_bound);
  solution.unrounded_bound = std::max(solution.unrounded_bound, other.unrounded_bound);
}

}  // namespace ndcl

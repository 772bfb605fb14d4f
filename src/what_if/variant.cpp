#include "what_if/variant.hpp"

#include <algorithm>

#include "model/decimal.hpp"
#include "model/optimality.hpp"
#include "ndcl/check.hpp"
#include "ndcl/errors.hpp"
#include "what_if/sizes.hpp"

namespace ndcl {
namespace {

/// Appends the routes of the commodities that are present and not yet `routed`. False if one has an unknown arc.
bool take_routes(const Instance& instance, const Design& from, std::vector<bool>& routed, Design& to) {
  const std::vector<bool> before = routed;
  for (const Route& route : from.routes) {
    if (route.commodity < 0 || route.commodity >= instance.commodity_count() || before[route.commodity]) continue;
    const Commodity& commodity = instance.commodities()[route.commodity];
    if (!commodity.needs_route()) continue;
    if (std::ranges::any_of(route.arcs, [&](int arc) { return arc < 0 || arc >= instance.arc_count(); })) return false;
    to.routes.push_back(route);
    routed[route.commodity] = true;
  }
  return true;
}

/// A field counts only where both arcs can use it. Where just one can, another field has said so.
void weigh_arc(const Arc& arc, const Arc& before, const Standing& standing, Relation& relation) {
  relation.harder = relation.harder || standing.force_binds();
  relation.weigh(-arc.existing_capacity, -before.existing_capacity);
  int shared_sizes = 0;
  for (int index = 0; index < arc.size_count(); ++index) {
    const Size size = arc.size(index);
    const Size earlier = index < before.size_count() ? before.size(index) : Size{.max_units = 0};
    relation.weigh(-size.max_units, -earlier.max_units);
    if (size.max_units == 0 || earlier.max_units == 0) continue;
    ++shared_sizes;
    relation.weigh(-size.capacity, -earlier.capacity);
    if (standing.paid(index) < std::max(size.max_units, earlier.max_units))
      relation.weigh(size.fixed_cost, earlier.fixed_cost);
  }
  if (shared_sizes > 1) relation.weigh(arc.one_size, before.one_size);
  if (shared_sizes > 0 && !standing.is_activated()) relation.weigh(arc.activation_cost, before.activation_cost);
  if (is_closed(arc) || is_closed(before)) return;
  relation.weigh(arc.unit_cost, before.unit_cost);
  // What fits a one-way arc fits a shared one, and what fits that fits a duplex one.
  relation.weigh(-static_cast<int>(arc.direction), -static_cast<int>(before.direction));
}

}  // namespace

Variant::Variant(const Instance& base, const Scenario& scenario, const std::optional<Paid>& paid)
    : edited_(edit(base, scenario)), paid_(paid.value_or(Paid{})), steps_(instance().arcs().size()) {
  paid_.resize(instance().arcs().size());
}

Relation Variant::against(const Variant& base) const {
  Relation relation;
  const Arc absent{.max_units = 0};
  for (int index = 0; index < instance().arc_count(); ++index) {
    const Arc& before = index < base.instance().arc_count() ? base.instance().arcs()[index] : absent;
    weigh_arc(instance().arcs()[index], before, standing(index), relation);
  }
  for (int index = 0; index < instance().commodity_count(); ++index) {
    const Commodity& commodity = instance().commodities()[index];
    const bool is_new = index >= base.instance().commodity_count();
    const bool was_routed = !is_new && base.instance().commodities()[index].needs_route();
    relation.weigh(commodity.needs_route() ? commodity.demand : 0,
                   was_routed ? base.instance().commodities()[index].demand : 0);
  }
  return relation;
}

std::optional<Design> Variant::fit(const Design& design, const std::optional<Design>& fallback) const {
  const Instance& here = instance();
  Design fitted;
  std::vector<bool> routed(here.commodities().size());
  if (!take_routes(here, design, routed, fitted) || (fallback && !take_routes(here, *fallback, routed, fitted)))
    return std::nullopt;
  for (int index = 0; index < here.commodity_count(); ++index) {
    const Commodity& commodity = here.commodities()[index];
    if (commodity.origin == commodity.destination && commodity.count > 0)
      fitted.routes.push_back({index, commodity.count});
  }
  std::ranges::stable_sort(fitted.routes, {}, &Route::commodity);

  std::vector<ArcLoad> loads(here.arcs().size());
  for (const Route& route : fitted.routes) {
    const Wide load = static_cast<Wide>(here.scaled_demand(route.commodity)) * route.count;
    walk_path(here, route.commodity, route.arcs,
              [&](int arc, bool is_backwards) { loads[arc].add(is_backwards, load); });
  }
  for (int arc = 0; arc < here.arc_count(); ++arc) {
    const Wide load = loads[arc].total();
    std::optional<OpenArc> open = standing(arc).install_for(loads[arc]);
    if (!open) return std::nullopt;
    open->load = static_cast<double>(load) / here.load_scale();
    if (open->units > 0 || load > 0) fitted.open_arcs.push_back(std::move(*open));
  }
  return check(here, fitted).valid() ? std::optional(std::move(fitted)) : std::nullopt;
}

DesignCost Variant::cost(const Design& design) const {
  Design charged = design;
  Exact waived;
  for (OpenArc& open : charged.open_arcs) {
    const Standing stands = standing(open.arc);
    if (!stands.is_activated()) continue;
    open = stands.unpaid(std::move(open));
    if (open.units > 0) waived += Exact(instance().arcs()[open.arc].activation_cost);
  }
  DesignCost cost = cost_of(instance(), charged);
  cost.fixed = cost.fixed - waived;
  return cost;
}

OptimumRange Variant::range(const Solution& solution) const {
  OptimumRange range;
  if (solution.design) range.cost = cost(*solution.design).total();
  range.bound = stated_bound(instance(), solution, range.cost);
  return range;
}

bool Variant::offer(const std::optional<Design>& design, Solution& solution, bool on_tie) const {
  std::optional<Design> fitted = design ? fit(*design, solution.design) : std::nullopt;
  if (!fitted) return false;
  const DesignCost offered = cost(*fitted);
  if (solution.design) {
    const std::strong_ordering order = offered.total() <=> cost(*solution.design).total();
    if (std::is_gt(order) || (std::is_eq(order) && !on_tie)) return false;
  }
  solution.design = std::move(fitted);
  offered.state_in(solution);
  return true;
}

bool Variant::reprice(Solution& solution) const {
  const std::optional<Design> design = std::exchange(solution.design, std::nullopt);
  solution.cost.reset();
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
}

void take_bound(const Solution& other, Solution& solution) {
  if (solution.status == Status::infeasible) return;
  solution.lower_bound = std::max(solution.lower_bound, other.lower_bound);
  solution.unrounded_bound = std::max(solution.unrounded_bound, other.unrounded_bound);
}

}  // namespace ndcl

#include "what_if/solve_variant.hpp"

#include <algorithm>
#include <cmath>

#include "model/optimality.hpp"
#include "model/rewriting.hpp"
#include "model/worth_unit.hpp"
#include "ndcl/errors.hpp"
#include "solver/solver.hpp"
#include "what_if/stand_in.hpp"

namespace ndcl {
namespace {

/// The activation, and one unit of each of the first sizes.
double list_price(const Arc& arc, int sizes) {
  double price = arc.activation_cost;
  for (int size = 0; size < sizes; ++size) price += arc.size(size).fixed_cost;
  return price;
}

double price_factor(const Instance& base, const Variant& variant, int arc) {
  const int sizes = base.arcs()[arc].size_count();
  const double before = list_price(base.arcs()[arc], sizes);
  const Standing standing = variant.standing(arc);
  if (standing.is_activated() || before == 0) return 1;
  return standing.is_forced() ? 0 : list_price(variant.instance().arcs()[arc], sizes) / before;
}

/// The same for an arc that stands for a hub or for unserved copies.
double price_factor(const Instance& base, const Variant& variant, Rewriting::Part part) {
  using Role = Rewriting::Part::Role;
  const auto ratio = [](double now, double before) { return before > 0 ? now / before : 1; };
  if (part.role == Role::hub && !variant.is_paid_hub(part.owner))
    return ratio(variant.hub_cost(part.owner), base.nodes()[part.owner].hub_cost);
  if (part.role != Role::bypass) return 1;
  const double before = base.commodities()[part.owner].unserved_cost.value_or(0);
  return ratio(variant.instance().commodities()[part.owner].unserved_cost.value_or(before), before);
}

/// An arc's prices add up to about its fixed cost, so they follow it. Arcs that the base lacks start afresh.
WarmStart adapted(WarmStart start, const Instance& base, const Variant& variant) {
  const Rewriting rewriting(base);
  // As a certificate numbers the arcs: the stated ones, the added ones, and the ways back over two-way ones.
  std::vector<double> factors;
  factors.reserve(rewriting.instance().arcs().size() + base.arcs().size());
  for (int arc = 0; arc < rewriting.instance().arc_count(); ++arc) {
    const std::optional<Rewriting::Part> part = rewriting.arc_part(arc);
    factors.push_back(part ? price_factor(base, variant, *part) : price_factor(base, variant, arc));
  }
  for (int arc = 0; arc < base.arc_count(); ++arc) {
    if (base.arcs()[arc].is_two_way()) factors.push_back(factors[arc]);
  }
  Certificate& prices = start.dual.prices;
  const auto is_foreign = [&](const auto& pair) { return pair.arc < 0 || pair.arc >= std::ssize(factors); };
  prices.capacity_prices.resize(std::min(prices.capacity_prices.size(), factors.size()));
  std::erase_if(prices.link_prices, is_foreign);
  std::erase_if(start.dual.averages, is_foreign);
  for (int arc = 0; arc < std::ssize(prices.capacity_prices); ++arc) prices.capacity_prices[arc] *= factors[arc];
  for (Certificate::LinkPrice& link : prices.link_prices) link.price *= factors[link.arc];
  return start;
}

/// So that a worth's excess over the fixed cost keeps its meaning.
void translate_worths(std::vector<double>& worths, const StandIn& model, const Variant& variant) {
  for (int arc = 0; arc < std::ssize(worths); ++arc) {
    if (variant.standing(arc).is_empty()) continue;
    const Size found = worth_unit(model.instance, arc);
    const Size own = worth_unit(variant.instance(), arc);
    const double ratio = own.capacity / found.capacity;
    worths[arc] = own.fixed_cost + (worths[arc] - found.fixed_cost) * (std::isfinite(ratio) ? ratio : 1);
  }
}

/// The stand-in's result in the variant's terms. Its proofs are kept only if it is no restriction.
Solution translate(Solution found, const StandIn& model, const Variant& variant, bool proves,
                   const std::optional<Design>& known) {
  const std::optional<Exact> cost =
      found.design ? std::optional(cost_of(model.instance, *found.design).total()) : std::nullopt;
  std::optional<Exact> bound = proves ? stated_bound(model.instance, found, cost) : std::nullopt;
  if (found.design) found.design = model.to_variant(std::move(*found.design));
  if (!variant.reprice(found)) {
    // With rounded loads, the variant may not find the very units that fit in their last digits. A forced vehicle may
    // find no way back.
    if ((model.is_exact || (!proves && !variant.instance().has_fleets())) && !variant.instance().has_rounded_loads())
      throw InternalError("a scenario's design failed its check");
    found.status = Status::unknown;  // A relaxation may have more capacity than the variant.
  }
  variant.offer(known, found, true);
  translate_worths(found.arc_worths, model, variant);
  // A design that loses no more demand than this one pays no more for that in the stand-in.
  const Exact loss = found.design ? model.loss.per_demand * variant.lost(*found.design) : Exact();
  const bool bounds_loss = model.loss.is_decisive && bound && *bound + model.constant >= loss;
  if (variant.is_frozen() && (!found.design || (loss > Exact() && !bounds_loss))) {
    proves = false;
    bound.reset();
  }
  const auto shifted = [&](const Exact& value) { return std::max(Exact(), value + model.constant - loss); };
  const auto shift = [&](std::optional<double>& value) {
    value = proves && value ? std::optional(shifted(Exact(*value)).at_most()) : std::nullopt;
  };
  shift(found.unrounded_bound);
  for (Progress& point : found.history) {
    shift(point.lower_bound);
    if (point.cost) point.cost = shifted(Exact(*point.cost)).nearest();
  }
  if (!proves) {
    found.status = Status::unknown;
    found.reason.clear();
  }
  variant.settle(found, {bound ? std::optional(shifted(*bound)) : std::nullopt, variant.range(found).cost});
  return found;
}

}  // namespace

Solution solve_variant(const Variant& variant, Options options, const VariantRun& run) {
  using Clock = std::chrono::steady_clock;
  options.started = options.started.value_or(Clock::now());
  options.certificate = false;
  Solution reported;
  const auto solve = [&](const StandIn& model, bool proves, const std::optional<Design>& known, WarmStart* end) {
    std::optional<WarmStart> start;
    if (run.from != nullptr) start = adapted(*run.from, run.base, variant);
    if (start) start->dual = renumbered(std::move(start->dual), run.base, model.instance);
    const WarmStart* const from = start ? &*start : nullptr;
    Options own = options;
    if (own.start) own.start = model.from_variant(std::move(*own.start));
    if (own.on_design) {
      own.on_design = [&](const Design& of_stand_in) {
        if (variant.offer(model.to_variant(of_stand_in), reported, false)) options.on_design(*reported.design);
      };
    }
    Solution found = run.searches ? solve_warm(model.instance, own, from, end) : bound_warm(model.instance, own, from);
    if (end != nullptr) end->dual = renumbered(std::move(end->dual), model.instance, variant.instance());
    return translate(std::move(found), model, variant, proves, known);
  };
  if (!run.searches) return solve(stand_in(variant, Bias::relaxation), true, run.known, nullptr);
  const StandIn restriction = stand_in(variant, Bias::restriction);
  if (restriction.is_exact) return solve(restriction, true, run.known, run.to);

  const double limit = options.time_limit;
  options.time_limit =
      (std::min(limit, std::chrono::duration<double>(Clock::now() - *options.started).count()) + limit) / 2;
  Solution first = solve(restriction, false, run.known, run.to);
  options.time_limit = limit;
  if (first.design) options.start = first.design;
  Solution solution = solve(stand_in(variant, Bias::relaxation), true, first.design, nullptr);
  solution.history = std::move(first.history);
  solution.history.push_back({solution.seconds, solution.cost, solution.lower_bound});
  if (solution.stopped == StopReason::optimal || solution.stopped == StopReason::gap_reached)
    solution.stopped = first.stopped == StopReason::interrupted ? first.stopped : StopReason::converged;
  return solution;
}

}  // namespace ndcl

#include "what_if/stand_in.hpp"

#include <algorithm>
#include <cmath>

#include "model/optimality.hpp"
#include "ndcl/errors.hpp"

namespace ndcl {
namespace {

/// An arc with all its usable units standing simply has no fixed cost. One with only some is `partial`, and no plain
/// instance is the same as that. Two come near:
enum class Partial {
  split,    ///< Two parallel arcs, the first one free. A copy cannot use the room left on both: a restriction.
  charged,  ///< Every unit is charged, and those paid for are refunded: a relaxation.
};

struct StandIn {
  Instance instance;
  std::vector<int> further;  ///< For each arc after the variant's own: the arc whose further units it is.
  Exact constant;            ///< The variant's cost less the stand-in's.
};

bool is_partial(const Variant& variant, int arc) {
  return variant.standing(arc) > 0 && variant.standing(arc) < variant.instance().usable_units(arc);
}

/// Splitting loses nothing if all demands are equal, and fill a unit exactly.
bool splits_exactly(const Variant& variant) {
  const Instance& instance = variant.instance();
  Load demand = 0;
  bool equal = true;
  for (int index = 0; index < instance.commodity_count(); ++index) {
    if (!instance.commodities()[index].needs_route()) continue;
    equal = equal && (demand == 0 || demand == instance.scaled_demand(index));
    demand = instance.scaled_demand(index);
  }
  for (int arc = 0; arc < instance.arc_count(); ++arc) {
    if (is_partial(variant, arc) && (!equal || instance.scaled_capacity(arc) % demand != 0)) return false;
  }
  return true;
}

StandIn stand_in(const Variant& variant, Partial partial) {
  const Instance& instance = variant.instance();
  std::vector<Arc> arcs = instance.arcs();
  std::vector<int> further;
  Exact constant;
  for (int index = 0; index < instance.arc_count(); ++index) {
    const std::int64_t standing = variant.standing(index);
    if (standing == 0) continue;
    Arc rest = arcs[index];
    constant += Exact(rest.fixed_cost) * Exact(-variant.paid(index), 0);
    if (is_partial(variant, index) && partial == Partial::charged) continue;
    constant += Exact(rest.fixed_cost) * Exact(standing, 0);
    arcs[index].fixed_cost = 0;
    if (!is_partial(variant, index)) continue;
    arcs[index].max_units = standing;
    rest.max_units -= standing;
    rest.id += " (further units)";
    arcs.push_back(std::move(rest));
    further.push_back(index);
  }
  return {{instance.nodes(), std::move(arcs), instance.commodities()}, further, constant};
}

/// An arc's prices add up to about its fixed cost, so they follow it. Arcs that the base lacks start afresh.
WarmStart adapted(WarmStart start, const Instance& base, const Variant& variant) {
  Certificate& prices = start.dual.prices;
  const auto is_foreign = [&](const auto& pair) { return pair.arc < 0 || pair.arc >= base.arc_count(); };
  const auto factor = [&](int arc) {
    const double before = base.arcs()[arc].fixed_cost;
    if (variant.paid(arc) > 0 || before == 0) return 1.0;
    return variant.standing(arc) > 0 ? 0 : variant.instance().arcs()[arc].fixed_cost / before;
  };
  prices.capacity_prices.resize(std::min(prices.capacity_prices.size(), base.arcs().size()));
  std::erase_if(prices.link_prices, is_foreign);
  std::erase_if(start.dual.averages, is_foreign);
  for (int arc = 0; arc < std::ssize(prices.capacity_prices); ++arc) prices.capacity_prices[arc] *= factor(arc);
  for (Certificate::LinkPrice& link : prices.link_prices) link.price *= factor(link.arc);
  return start;
}

/// The stand-in's result in the variant's terms. Its proofs are kept only if it is no restriction.
Solution translate(Solution found, const StandIn& model, const Variant& variant, bool proves) {
  const std::optional<Exact> cost =
      found.design ? std::optional(cost_of(model.instance, *found.design).total()) : std::nullopt;
  std::optional<Exact> bound = proves ? stated_bound(model.instance, found, cost) : std::nullopt;
  const int arcs = variant.instance().arc_count();
  const auto own = [&](int arc) { return arc < arcs ? arc : model.further[arc - arcs]; };
  for (std::size_t route = 0; found.design && route < found.design->routes.size(); ++route) {
    for (int& arc : found.design->routes[route].arcs) arc = own(arc);
  }
  if (!variant.reprice(found)) throw InternalError("a scenario's design failed its check");
  for (Overload& overload : found.overloads) overload.arc = own(overload.arc);
  found.arc_worths.resize(std::min<std::size_t>(found.arc_worths.size(), arcs));
  for (int arc = 0; arc < std::ssize(found.arc_worths); ++arc) {
    const double waived = variant.instance().arcs()[arc].fixed_cost - model.instance.arcs()[arc].fixed_cost;
    found.arc_worths[arc] += waived;  // So that the excess over the fixed cost keeps its meaning.
  }
  const auto shifted = [&](const Exact& value) { return std::max(Exact(), value + model.constant); };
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

Solution solve_variant(const Variant& variant, Options options, const Instance& base, const WarmStart* from,
                       WarmStart* to) {
  using Clock = std::chrono::steady_clock;
  options.started = options.started.value_or(Clock::now());
  options.certificate = false;
  const std::optional<WarmStart> start = from != nullptr ? std::optional(adapted(*from, base, variant)) : std::nullopt;
  const auto run = [&](Partial partial, const Options& limits, bool proves, WarmStart* end) {
    const StandIn model = stand_in(variant, partial);
    return translate(solve_warm(model.instance, limits, start ? &*start : nullptr, end), model, variant, proves);
  };
  const bool exact = splits_exactly(variant);
  Options first = options;
  if (!exact) first.time_limit /= 2;
  Solution solution = run(Partial::split, first, exact, to);
  if (!exact) {
    Solution relaxed = run(Partial::charged, options, true, nullptr);
    variant.offer(solution.design, relaxed, true);
    relaxed.history = std::move(solution.history);
    relaxed.history.push_back({relaxed.seconds, relaxed.cost, relaxed.lower_bound});
    if (relaxed.stopped == StopReason::optimal || relaxed.stopped == StopReason::gap_reached)
      relaxed.stopped = solution.stopped == StopReason::interrupted ? solution.stopped : StopReason::converged;
    solution = std::move(relaxed);
  }
  variant.offer(options.start, solution, true);
  variant.settle(solution);
  return solution;
}

}  // namespace ndcl

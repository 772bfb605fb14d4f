#include "what_if/base_routes.hpp"

#include <algorithm>

#include "model/numbers/tolerances.hpp"
#include "model/service.hpp"
#include "what_if/spread.hpp"

namespace ndcl {
namespace {

class Loads {
 public:
  explicit Loads(const Variant& variant)
      : variant_(variant), arcs_(variant.instance().arcs().size()), through_(variant.instance().nodes().size()) {
    for (int arc = 0; arc < std::ssize(arcs_); ++arc) arcs_[arc].cost = building_estimate(arc).value_or(0);
  }

  /// Returns what it adds to the cost. `overloaded` counts the arcs and hubs that are.
  long double add(int commodity, const Spread& spread, int sign) {
    const Instance& instance = variant_.instance();
    const Commodity& own = instance.commodities()[commodity];
    long double change = 0;
    if (own.is_optional())
      change = *own.unserved_cost * static_cast<long double>(sign * (own.count - copies_in(spread)));
    for (const auto& [path, count] : spread) {
      const Wide load = static_cast<Wide>(sign * count) * instance.scaled_demand(commodity);
      bool is_first = true;
      walk_path(instance, commodity, path, [&](int index, bool is_backwards) {
        const Arc& stated = instance.arcs()[index];
        if (!std::exchange(is_first, false)) change += pass(is_backwards ? stated.head : stated.tail, load);
        State& arc = arcs_[index];
        arc.load.add(is_backwards, load);
        const std::optional<long double> cost = building_estimate(index);
        overloaded += (cost ? 0 : 1) - (std::exchange(arc.is_overloaded, !cost) ? 1 : 0);
        if (cost) change += *cost - std::exchange(arc.cost, *cost);
        change += stated.unit_cost * static_cast<long double>(load) / instance.load_scale();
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

  /// Adds to the load through a node, and returns what that adds to the cost.
  long double pass(int index, Wide load) {
    const Instance& instance = variant_.instance();
    const Node& node = instance.nodes()[index];
    if (!node.is_hub()) return 0;
    const Wide before = std::exchange(through_[index], through_[index] + load);
    const auto crossing = [&](Wide level) { return (through_[index] > level ? 1 : 0) - (before > level ? 1 : 0); };
    overloaded += crossing(instance.scaled(node.hub_capacity));
    return variant_.hub_cost(index) * crossing(0) +
           node.handling_cost * static_cast<long double>(load) / instance.load_scale();
  }

  const Variant& variant_;
  std::vector<State> arcs_;
  std::vector<Wide> through_;  ///< By node, if it is a hub.
};

/// Whether the commodity may take these paths, and leave its other copies unserved.
bool obeys_rules(const Instance& instance, int index, const Spread& spread) {
  const Commodity& commodity = instance.commodities()[index];
  if (!commodity.is_optional() && copies_in(spread) < commodity.count) return false;
  return std::ranges::all_of(spread, [&](const Spread::value_type& entry) {
    return std::ssize(entry.first) <= commodity.max_hops.value_or(unlimited_units) &&
           (!commodity.max_time || exact_time(instance, {index, 1, entry.first}) <= Exact(*commodity.max_time));
  });
}

}  // namespace

Design with_base_routes(const Variant& variant, const Design& design, const Instance& base_instance,
                        const Design& base) {
  std::vector<Spread> own = spreads(variant.instance(), design);
  std::vector<Spread> wanted = spreads(variant.instance(), with_counts_of(variant.instance(), base_instance, base));
  const int count = variant.instance().commodity_count();
  for (int index = 0; index < count; ++index) {
    const bool is_in_both = index < base_instance.commodity_count() &&
                            base_instance.commodities()[index].needs_route() &&
                            variant.instance().commodities()[index].needs_route();
    if (own[index] != wanted[index] && !(is_in_both && obeys_rules(variant.instance(), index, wanted[index])))
      wanted[index] = own[index];
  }
  Loads loads(variant);
  for (int index = 0; index < count; ++index) loads.add(index, own[index], 1);
  for (bool moved = true; std::exchange(moved, false);) {
    for (int index = 0; index < count; ++index) {
      if (own[index] == wanted[index]) continue;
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

}  // namespace ndcl

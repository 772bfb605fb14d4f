#include "support/scenario_model.hpp"

#include <cmath>

#include "ndcl/check.hpp"
#include "ndcl/usage.hpp"
#include "support/catch.hpp"
#include "support/helpers.hpp"
#include "support/rules.hpp"
#include "what_if/stand_in.hpp"

namespace ndcl::test {
namespace {

bool can_build(const Arc& arc) {
  return std::ranges::any_of(*arc.sizes, [](const Size& size) { return size.max_units > 0; });
}

/// Tiny instances have at most one decimal.
double shifted(double amount, double by) { return std::max(0.0, std::round(10 * (amount + by)) / 10); }

}  // namespace

ScenarioModel::ScenarioModel(const Instance& base, Paid already_paid, Random& random, int changes, ChangeShares shares)
    : nodes(base.nodes()),
      arcs(base.arcs()),
      commodities(base.commodities()),
      layout(base.layout()),
      paid(std::move(already_paid)) {
  for (Arc& arc : arcs) arc.sizes = arc.sizes ? *arc.sizes : std::vector{arc.size(0)};
  while (changes-- > 0) {
    if (shares.layout > 0 && random.chance(shares.layout)) {
      scenario.changes.push_back(change_layout(random));
      continue;
    }
    if (shares.counts > 0 && random.chance(shares.counts)) {
      scenario.changes.push_back(change_counts(random));
      continue;
    }
    if (shares.service > 0 && random.chance(shares.service)) {
      const int kind = random.below(14);
      if (kind == 0) {
        add_hub(random);
      } else {
        scenario.changes.push_back(kind < 5   ? change_node(random)
                                   : kind < 8 ? change_times(random)
                                              : change_commodity(random));
      }
      continue;
    }
    const int index = random.below(static_cast<int>(arcs.size()));
    Change change{.target = std::to_string(index + 1)};
    arcs[index].size_count() > 0 && random.chance(0.55) ? change_sizes(index, change, random)
                                                        : change_link(index, change, random);
    scenario.changes.push_back(change);
  }
}

void ScenarioModel::close(int index) {
  for (Size& size : *arcs[index].sizes) size.max_units = 0;
  arcs[index].existing_capacity = 0;
  forced.erase(index);
}

Change ScenarioModel::change_node(Random& random) {
  const int index = random.below(static_cast<int>(nodes.size()));
  Node& node = nodes[index];
  const double value = random.below(7);
  switch (random.below(8)) {
    case 0:
      return {ChangeKind::set_hub_cost, node.id, node.hub_cost = 3 * value};
    case 1:
      for (Node& each : nodes) each.hub_cost *= value;
      return {ChangeKind::scale_hub_cost, "*", value};
    case 2:
      return {ChangeKind::set_hub_capacity, node.id, node.hub_capacity = value < 5 ? value : unlimited_capacity};
    case 3:
      for (Node& each : nodes) each.hub_capacity *= 2;
      return {ChangeKind::scale_hub_capacity, "*", 2};
    case 4:
      return {ChangeKind::set_handling_cost, node.id, node.handling_cost = value};
    case 5:
      for (Node& each : nodes) each.handling_cost *= value;
      return {ChangeKind::scale_handling_cost, "*", value};
    case 6:
      for (Node& each : nodes) each.hub_cost = value;
      return {ChangeKind::set_hub_cost, "*", value};
    default:
      for (int arc = 0; arc < std::ssize(arcs); ++arc) {
        if (arcs[arc].tail == index || arcs[arc].head == index) close(arc);
      }
      return {ChangeKind::close_node, node.id};
  }
}

Change ScenarioModel::change_times(Random& random) {
  const double shift = (random.below(7) - 3) / (random.chance(0.5) ? 10.0 : 1);
  const double value = random.below(4);
  const int arc = random.below(static_cast<int>(arcs.size()));
  Node& node = nodes[random.below(static_cast<int>(nodes.size()))];
  switch (random.below(6)) {
    case 0:
      return {ChangeKind::set_time, std::to_string(arc + 1), arcs[arc].time = value};
    case 1:
      for (Arc& each : arcs) each.time = shifted(each.time * value, 0);
      return {ChangeKind::scale_time, "*", value};
    case 2:
      for (Arc& each : arcs) each.time = shifted(each.time, shift);
      return {ChangeKind::shift_time, "*", shift};
    case 3:
      return {ChangeKind::set_handling_time, node.id, node.handling_time = value};
    case 4:
      for (Node& each : nodes) each.handling_time = shifted(each.handling_time * value, 0);
      return {ChangeKind::scale_handling_time, "*", value};
    default:
      for (Node& each : nodes) each.handling_time = shifted(each.handling_time, shift);
      return {ChangeKind::shift_handling_time, "*", shift};
  }
}

Change ScenarioModel::change_layout(Random& random) {
  const int value = random.below(4);
  if (!layout.groups.empty() && random.chance(0.5)) {
    Group& group = layout.groups[random.below(std::ssize(layout.groups))];
    group.max_open = value;
    return {ChangeKind::set_max_open, group.id, value};
  }
  Node& node = nodes[random.below(std::ssize(nodes))];
  if (node.max_arcs && random.chance(0.4)) {
    node.max_arcs = std::max<std::int64_t>(0, *node.max_arcs + value - 1);
    return {ChangeKind::shift_max_arcs, node.id, value - 1};
  }
  node.max_arcs = value > 0 ? std::optional(value) : std::nullopt;
  return {ChangeKind::set_max_arcs, node.id, value > 0 ? value : no_way};
}

Change ScenarioModel::change_counts(Random& random) {
  const int value = random.below(5);
  if (random.chance(0.3)) {
    for (Commodity& each : commodities) each.count = (each.count * value + 1) / 2;
    return {ChangeKind::scale_count, "*", value / 2.0};
  }
  Commodity& item = commodities[random.below(static_cast<int>(commodities.size()))];
  item.count = value;
  return {ChangeKind::set_count, item.id, value};
}

Change ScenarioModel::change_commodity(Random& random) {
  Commodity& item = commodities[random.below(static_cast<int>(commodities.size()))];
  const int value = random.below(6);
  const auto set = [&](ChangeKind kind, auto& rule, int amount) -> Change {
    const bool lifts = random.chance(0.4);
    rule = lifts ? std::nullopt : std::optional(amount);
    return {kind, item.id, lifts ? no_way : amount};
  };
  switch (random.below(11)) {
    case 0:
      return set(ChangeKind::set_max_hops, item.max_hops, value);
    case 1:
      return set(ChangeKind::set_max_time, item.max_time, 2 * value);
    case 2:
    case 3:
      return set(ChangeKind::set_unserved_cost, item.unserved_cost, 8 * value);
    case 4:
      if (!item.max_hops) break;
      item.max_hops = std::max<std::int64_t>(0, *item.max_hops + value - 2);
      return {ChangeKind::shift_max_hops, item.id, value - 2};
    case 5:
      if (!item.max_time) break;
      for (Commodity& each : commodities) {
        if (each.max_time) each.max_time = shifted(*each.max_time, (value - 3) / 10.0);
      }
      return {ChangeKind::shift_max_time, "*", (value - 3) / 10.0};
    case 6:
      if (!item.unserved_cost) break;
      item.unserved_cost = shifted(*item.unserved_cost * value, 0);
      return {ChangeKind::scale_unserved_cost, item.id, value};
    case 7:
      item.count = 0;
      return {ChangeKind::remove_commodity, item.id};
    case 8: {
      const int from = random.below(static_cast<int>(nodes.size()));
      const int to = random.below(static_cast<int>(nodes.size()));
      const std::optional<double> price = random.chance(0.7) ? std::optional(6.0 * value) : std::nullopt;
      commodities.push_back({from, to, 1, 1, std::to_string(commodities.size() + 1), 2, 9, price});
      return {.kind = ChangeKind::add_commodity,
              .from = nodes[from].id,
              .to = nodes[to].id,
              .max_hops = 2,
              .max_time = 9,
              .unserved_cost = price};
    }
    default:
      break;
  }
  return {ChangeKind::set_demand, item.id, item.demand = value};
}

void ScenarioModel::add_hub(Random& random) {
  const int hub = static_cast<int>(nodes.size());
  const double value = random.below(4);
  const std::string id = std::to_string(hub + 1);
  nodes.push_back({id, {}, value, 3, 1, value});
  scenario.changes.push_back({.kind = ChangeKind::add_node,
                              .target = id,
                              .hub_cost = value,
                              .hub_capacity = 3,
                              .handling_cost = 1,
                              .handling_time = value});
  for (const int end : {random.below(hub), random.below(hub)}) {
    arcs.push_back(
        {.tail = end, .head = hub, .direction = Direction::shared, .sizes = std::vector<Size>{{4, 1}}, .time = 1});
    scenario.changes.push_back({.kind = ChangeKind::add_arc,
                                .from = nodes[end].id,
                                .to = id,
                                .unit_cost = 0,
                                .direction = Direction::shared,
                                .one_size = false,
                                .sizes = arcs.back().sizes,
                                .time = 1});
  }
}

double ScenarioModel::service_cost(const Design& design) const {
  std::vector<Commodity> unserved = commodities;
  std::map<int, double> passing;
  for (const Route& route : design.routes) {
    Commodity& commodity = unserved[route.commodity];
    commodity.count -= route.count;
    int node = commodity.origin;
    for (const int index : route.arcs) {
      if (node != commodity.origin) passing[node] += commodity.demand * static_cast<double>(route.count);
      node = arcs[index].tail == node ? arcs[index].head : arcs[index].tail;
    }
  }
  double total = 0;
  for (const auto& [node, load] : passing)
    total += (std::ranges::count(paid.hubs, node) > 0 ? 0 : nodes[node].hub_cost) + nodes[node].handling_cost * load;
  for (const Commodity& left : unserved) {
    if (left.needs_route()) total += left.unserved_cost.value() * static_cast<double>(left.count);
  }
  return total;
}

void ScenarioModel::change_sizes(int index, Change& change, Random& random) {
  Arc& arc = arcs[index];
  const int chosen = random.chance(0.5) ? random.below(arc.size_count()) : -1;
  if (chosen >= 0) change.size = std::to_string(chosen + 1);
  const auto each = [&](ChangeKind kind, std::optional<double> value, const auto& edit) {
    change.kind = kind;
    change.value = value;
    for (int size = 0; size < arc.size_count(); ++size) {
      if (chosen < 0 || size == chosen) edit((*arc.sizes)[size]);
    }
  };
  const int value = random.below(5);
  switch (random.below(8)) {
    case 0:
      return each(ChangeKind::set_capacity, value + 1, [&](Size& size) { size.capacity = value + 1; });
    case 1:
      arc.existing_capacity *= chosen < 0 ? 2 : 1;
      return each(ChangeKind::scale_capacity, 2, [](Size& size) { size.capacity *= 2; });
    case 2:
      return each(ChangeKind::set_fixed_cost, value, [&](Size& size) { size.fixed_cost = value; });
    case 3:
      arc.activation_cost *= chosen < 0 ? value / 2.0 : 1;
      return each(ChangeKind::scale_fixed_cost, value / 2.0, [&](Size& size) { size.fixed_cost *= value / 2.0; });
    case 4:
      return each(ChangeKind::set_max_units, value, [&](Size& size) { size.max_units = value; });
    case 5:
      if (chosen < 0) change.size = "*";
      return each(ChangeKind::remove_size, {}, [](Size& size) { size.max_units = 0; });
    default:
      if (!forced.try_emplace(index, chosen).second) return change.size.clear();
      const bool opens = chosen >= 0 || !can_build(arc);
      each(ChangeKind::force_open, {}, [&](Size& size) { size.max_units += opens && size.max_units == 0 ? 1 : 0; });
  }
}

void ScenarioModel::change_link(int index, Change& change, Random& random) {
  Arc& arc = arcs[index];
  const double value = random.below(7);
  const Direction direction = random.pick(std::array{Direction::one_way, Direction::shared, Direction::duplex});
  const int from = random.below(static_cast<int>(nodes.size()));
  const int to = random.below(static_cast<int>(nodes.size()));
  const std::string id = change.target;
  switch (random.below(8)) {
    case 0:
      close(index);
      change.kind = ChangeKind::close_arc;
      return;
    case 1:
      change = {.kind = ChangeKind::set_direction, .target = id, .direction = arc.direction = direction};
      return;
    case 2:
      change = {.kind = ChangeKind::set_one_size, .target = id, .one_size = arc.one_size = !arc.one_size};
      return;
    case 3:
      change = {ChangeKind::set_existing_capacity, id, arc.existing_capacity = value};
      return;
    case 4:
      change = {ChangeKind::set_activation_cost, id, arc.activation_cost = value};
      return;
    case 5:
      arc.sizes->push_back({value + 1, 3, 2});
      change = {.kind = ChangeKind::add_size, .target = id, .fixed_cost = 3, .capacity = value + 1, .max_units = 2};
      return;
    case 6:
      for (Commodity& commodity : commodities) commodity.demand *= 2;
      change = {ChangeKind::scale_demand, "*", 2};
      return;
    default:
      arcs.push_back({from, to, 0, 1, 1, 1, "", direction, std::vector<Size>{{2, value}, {5, 7, 2}}, value > 3, 1, 2});
      change = {ChangeKind::add_arc, "", {}, std::to_string(from + 1), std::to_string(to + 1), {}, 1};
      change.direction = direction;
      change.sizes = arcs.back().sizes;
      change.one_size = value > 3;
      change.existing_capacity = 1;
      change.activation_cost = 2;
  }
}

double ScenarioModel::price(int index, const std::vector<std::int64_t>& units) const {
  const Arc& arc = arcs[index];
  const auto kinds = std::ranges::count_if(units, [](std::int64_t count) { return count > 0; });
  if (arc.one_size && kinds > 1) return no_way;
  if (const auto force = forced.find(index); force != forced.end()) {
    const int size = force->second;
    if (size < 0 ? can_build(arc) && kinds == 0 : arc.size(size).max_units > 0 && units[size] == 0) return no_way;
  }
  std::vector<std::int64_t> free = index < std::ssize(paid.units) ? paid.units[index] : std::vector<std::int64_t>{};
  double cost = kinds > 0 && std::ranges::count(free, 0) == std::ssize(free) ? arc.activation_cost : 0;
  free.resize(units.size());
  for (int size = 0; size < arc.size_count(); ++size)
    cost += arc.size(size).fixed_cost * static_cast<double>(std::max<std::int64_t>(0, units[size] - free[size]));
  return cost;
}

double ScenarioModel::cheapest(int index, double missing, std::vector<std::int64_t> units) const {
  if (std::ssize(units) == arcs[index].size_count()) return missing > sum_error ? no_way : price(index, units);
  const Size size = arcs[index].size(static_cast<int>(units.size()));
  units.push_back(0);
  double best = cheapest(index, missing, units);
  while (units.back() < size.max_units && (units.back() == 0 || missing > sum_error)) {
    ++units.back();
    missing -= size.capacity;
    best = std::min(best, cheapest(index, missing, units));
  }
  return best;
}

std::vector<std::array<double, 2>> ScenarioModel::loads(const Design& design) const {
  std::vector<std::array<double, 2>> all(arcs.size());
  for (const Route& route : design.routes) {
    int node = commodities[route.commodity].origin;
    for (const int index : route.arcs) {
      const bool forwards = arcs[index].tail == node;
      all[index][forwards ? 0 : 1] += commodities[route.commodity].demand * static_cast<double>(route.count);
      node = forwards ? arcs[index].head : arcs[index].tail;
    }
  }
  return all;
}

bool ScenarioModel::has_room_for_forced(Design design) const {
  for (const auto& [index, size] : forced) {
    if (price(index, std::vector<std::int64_t>(arcs[index].size_count())) == no_way)
      design.open_arcs.push_back({index});
  }
  return forced.empty() || keeps_rules(instance(), design);
}

std::optional<double> ScenarioModel::optimum() const {
  double best = no_way;
  std::map<std::pair<int, double>, double> known;
  const auto visit = [&](const Design& design, double /*plain*/) {
    if (!has_room_for_forced(design)) return;
    double cost = service_cost(design);
    int index = 0;
    for (const auto& [forwards, backwards] : loads(design)) {
      const Arc& arc = arcs[index];
      const double load = arc.direction == Direction::duplex ? std::max(forwards, backwards) : forwards + backwards;
      const auto [entry, is_new] = known.try_emplace({index, load});
      if (is_new) entry->second = cheapest(index, load - arc.existing_capacity);
      cost += entry->second + arc.unit_cost * (forwards + backwards);
      ++index;
    }
    best = std::min(best, cost);
  };
  return for_each_design(instance(), 600, visit) ? std::optional(best) : std::nullopt;
}

double ScenarioModel::cost(const Design& design) const {
  std::vector<std::vector<std::int64_t>> units;
  units.reserve(arcs.size());
  for (const Arc& arc : arcs) units.emplace_back(arc.size_count());
  for (const OpenArc& open : design.open_arcs) {
    for (const auto [size, count] : built_sizes(open)) units[open.arc][size] = count;
  }
  double total = check(instance(), design).routing_cost + service_cost(design);
  for (int index = 0; index < std::ssize(arcs); ++index) total += price(index, units[index]);
  return total;
}

bool ScenarioModel::require_true(const Solution& solution, double best) const {
  if (solution.status == Status::infeasible) REQUIRE(best == no_way);
  REQUIRE(solution.lower_bound <= best + sum_error);
  if (!solution.design) return best == no_way;
  REQUIRE(check(instance(), *solution.design).violations == std::vector<std::string>{});
  REQUIRE(*solution.cost == Approx(cost(*solution.design)).margin(sum_error));
  REQUIRE(*solution.cost >= best - sum_error);
  if (solution.status == Status::optimal) REQUIRE(*solution.cost <= best + sum_error);
  return *solution.cost <= best + sum_error;
}

Instance listable(const Instance& instance) {
  std::vector<Arc> arcs = instance.arcs();
  for (Arc& arc : arcs) arc.capacity = arc.capacity == 0 ? 1 : arc.capacity;
  return {instance.nodes(), arcs, instance.commodities(), {}, {}, instance.layout()};
}

std::optional<Design> some_design(const Instance& instance, Random& random) {
  std::optional<Design> chosen;
  int seen = 0;
  for_each_design(instance, 600, [&](const Design& design, double /*cost*/) {
    if (random.below(++seen) == 0) chosen = design;
  });
  return chosen;
}

Paid paid_for(const Instance& instance, const std::optional<Design>& design) {
  Paid paid;
  for (const Arc& arc : instance.arcs()) paid.units.emplace_back(arc.size_count());
  for (const OpenArc& open : design.value_or(Design{}).open_arcs) {
    for (const auto [size, units] : built_sizes(open)) paid.units[open.arc][size] = units;
  }
  for (const HubUsage& hub : open_hubs(instance, design.value_or(Design{}))) paid.hubs.push_back(hub.node);
  return paid;
}

bool require_stand_ins_enclose(const Variant& variant, double best) {
  const auto optimum_of = [](const StandIn& model) {
    double least = no_way;
    REQUIRE(for_each_design(model.instance, 600, [&](const Design&, double cost) { least = std::min(least, cost); }));
    return least + model.constant.nearest();
  };
  const StandIn restriction = stand_in(variant, Bias::restriction);
  const double above = optimum_of(restriction);
  REQUIRE(above >= best - sum_error);
  REQUIRE((restriction.is_exact ? above : optimum_of(stand_in(variant, Bias::relaxation))) <= best + sum_error);
  return restriction.is_exact;
}

}  // namespace ndcl::test

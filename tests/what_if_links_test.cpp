#include <array>
#include <cmath>
#include <limits>
#include <map>

#include "ndcl/check.hpp"
#include "ndcl/io.hpp"
#include "ndcl/what_if.hpp"
#include "support/catch.hpp"
#include "support/helpers.hpp"
#include "what_if/stand_in.hpp"

namespace ndcl::test {
namespace {

constexpr double no_way = std::numeric_limits<double>::infinity();
constexpr double sum_error = 1e-9;

/// A random scenario on real links, and its problem made by hand. Every arc lists its sizes here.
struct LinksByHand {
  LinksByHand(const Instance& base, Paid paid_units, Random& random, int changes)
      : nodes(base.node_count()), arcs(base.arcs()), commodities(base.commodities()), paid(std::move(paid_units)) {
    for (Arc& arc : arcs) arc.sizes = arc.sizes ? *arc.sizes : std::vector{arc.size(0)};
    while (changes-- > 0) {
      const int index = random.below(static_cast<int>(arcs.size()));
      Change change{.target = std::to_string(index + 1)};
      arcs[index].size_count() > 0 && random.chance(0.55) ? change_sizes(index, change, random)
                                                          : change_link(index, change, random);
      scenario.changes.push_back(change);
    }
  }

  void change_sizes(int index, Change& change, Random& random) {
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

  void change_link(int index, Change& change, Random& random) {
    Arc& arc = arcs[index];
    const double value = random.below(7);
    const Direction direction = random.pick(std::array{Direction::one_way, Direction::shared, Direction::duplex});
    const int from = random.below(nodes);
    const int to = random.below(nodes);
    const std::string id = change.target;
    switch (random.below(8)) {
      case 0:
        for (Size& size : *arc.sizes) size.max_units = 0;
        arc.existing_capacity = 0;
        forced.erase(index);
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
        arcs.push_back(
            {from, to, 0, 1, 1, 1, "", direction, std::vector<Size>{{2, value}, {5, 7, 2}}, value > 3, 1, 2});
        change = {ChangeKind::add_arc, "", {}, std::to_string(from + 1), std::to_string(to + 1), {}, 1};
        change.direction = direction;
        change.sizes = arcs.back().sizes;
        change.one_size = value > 3;
        change.existing_capacity = 1;
        change.activation_cost = 2;
    }
  }

  static bool can_build(const Arc& arc) {
    return std::ranges::any_of(*arc.sizes, [](const Size& size) { return size.max_units > 0; });
  }

  [[nodiscard]] Instance instance() const { return {std::vector<Node>(nodes), arcs, commodities}; }

  /// Infinite if these units, by size, lack one that is forced, or mix sizes that may not be mixed.
  [[nodiscard]] double price(int index, const std::vector<std::int64_t>& units) const {
    const Arc& arc = arcs[index];
    const auto kinds = std::ranges::count_if(units, [](std::int64_t count) { return count > 0; });
    if (arc.one_size && kinds > 1) return no_way;
    if (const auto force = forced.find(index); force != forced.end()) {
      const int size = force->second;
      if (size < 0 ? can_build(arc) && kinds == 0 : arc.size(size).max_units > 0 && units[size] == 0) return no_way;
    }
    std::vector<std::int64_t> free = index < std::ssize(paid) ? paid[index] : std::vector<std::int64_t>{};
    double cost = kinds > 0 && std::ranges::count(free, 0) == std::ssize(free) ? arc.activation_cost : 0;
    free.resize(units.size());
    for (int size = 0; size < arc.size_count(); ++size)
      cost += arc.size(size).fixed_cost * static_cast<double>(std::max<std::int64_t>(0, units[size] - free[size]));
    return cost;
  }

  [[nodiscard]] double cheapest(int index, double missing, std::vector<std::int64_t> units = {}) const {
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

  /// By arc: the loads forwards and backwards.
  [[nodiscard]] std::vector<std::array<double, 2>> loads(const Design& design) const {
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

  [[nodiscard]] std::optional<double> optimum() const {
    double best = no_way;
    std::map<std::pair<int, double>, double> known;
    const auto visit = [&](const Design& design, double /*plain*/) {
      double cost = 0;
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

  /// Of the design's own units.
  [[nodiscard]] double cost(const Design& design) const {
    std::vector<std::vector<std::int64_t>> units;
    units.reserve(arcs.size());
    for (const Arc& arc : arcs) units.emplace_back(arc.size_count());
    for (const OpenArc& open : design.open_arcs) {
      for (const auto [size, count] : built_sizes(open)) units[open.arc][size] = count;
    }
    double total = check(instance(), design).routing_cost;
    for (int index = 0; index < std::ssize(arcs); ++index) total += price(index, units[index]);
    return total;
  }

  /// Whether the solution is as good as can be.
  [[nodiscard]] bool require_true(const Solution& solution, double best) const {
    if (solution.status == Status::infeasible) REQUIRE(best == no_way);
    REQUIRE(solution.lower_bound <= best + sum_error);
    if (!solution.design) return best == no_way;
    REQUIRE(check(instance(), *solution.design).violations == std::vector<std::string>{});
    REQUIRE(*solution.cost == Approx(cost(*solution.design)).margin(sum_error));
    REQUIRE(*solution.cost >= best - sum_error);
    if (solution.status == Status::optimal) REQUIRE(*solution.cost <= best + sum_error);
    return *solution.cost <= best + sum_error;
  }

  int nodes;
  std::vector<Arc> arcs;
  std::vector<Commodity> commodities;
  Paid paid;
  std::map<int, int> forced;  ///< By arc: its size, or -1 for any.
  Scenario scenario;
};

/// Without an arc of capacity 0, which cannot be a listed size.
Instance listable_links(Random& random) {
  const Instance instance = tiny_real_links(random);
  std::vector<Arc> arcs = instance.arcs();
  for (Arc& arc : arcs) arc.capacity = arc.capacity == 0 ? 1 : arc.capacity;
  return {instance.nodes(), arcs, instance.commodities()};
}

/// Any feasible design, and so seldom a good one.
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
  for (const Arc& arc : instance.arcs()) paid.emplace_back(arc.size_count());
  for (const OpenArc& open : design.value_or(Design{}).open_arcs) {
    for (const auto [size, units] : built_sizes(open)) paid[open.arc][size] = units;
  }
  return paid;
}

/// Returns whether the stand-in is exact.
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

TEST_CASE("On real links, relations, stand-ins and borrowed routes agree with brute force", "[what_if]") {
  Random random(11);
  std::map<std::string, int> seen;
  for (int round = 0; round < 2500; ++round) {
    CAPTURE(round);
    const Instance instance = listable_links(random);
    const std::optional<Design> built = some_design(instance, random);
    const Paid paid = paid_for(instance, round % 2 == 0 ? built : std::nullopt);
    const LinksByHand problem(instance, paid, random, 1 + random.below(3));
    const std::optional<double> base = LinksByHand(instance, paid, random, 0).optimum();
    const std::optional<double> best = problem.optimum();
    if (!base || !best) continue;
    const Variant variant(instance, problem.scenario, paid);
    const Relation relation = variant.against({instance, {}, paid});
    if (!relation.easier) REQUIRE(*best >= *base - sum_error);
    if (!relation.harder) REQUIRE(*best <= *base + sum_error);
    ++seen[relation.harder ? (relation.easier ? "mixed" : "harder") : (relation.easier ? "easier" : "same")];
    ++seen[require_stand_ins_enclose(variant, *best) ? "exact" : "enclosed"];

    double least = no_way;
    for_each_design(problem.instance(), 40, [&](const Design& design, double /*plain*/) {
      if (const std::optional<Design> fitted = variant.fit(design)) least = std::min(least, problem.cost(*fitted));
    });
    if (least < no_way) REQUIRE(least == Approx(*best).margin(sum_error));
    Solution borrowed;
    if (built && !relation.harder) REQUIRE(variant.offer(built, borrowed, true));
    if (variant.offer(built, borrowed, true)) std::ignore = problem.require_true(borrowed, *best);
  }
  for (const char* kind : {"mixed", "harder", "easier", "same", "exact", "enclosed"}) CHECK(seen[kind] >= 30);
}

TEST_CASE("On real links, each scenario's design, bound and range hold for its problem", "[what_if]") {
  Random random(12);
  int tried = 0;
  int reached = 0;
  for (int round = 0; round < 300; ++round) {
    CAPTURE(round);
    const Instance instance = listable_links(random);
    Options options = counted(300, round);
    if (round % 2 == 0) options.start = some_design(instance, random);
    const Paid paid = paid_for(instance, options.start);
    const LinksByHand home(instance, paid, random, 0);
    const std::optional<double> base = home.optimum();
    if (!base) continue;
    const WhatIf solved(instance, options, {.as_built = options.start.has_value()});
    WhatIf study = WhatIf::restore(instance, solved.state(), "state");
    std::vector<LinksByHand> problems;
    std::vector<Scenario> scenarios;
    for (int index = 0; index < 4; ++index) {
      problems.emplace_back(instance, paid, random, 1 + random.below(3));
      scenarios.push_back({std::to_string(index), problems.back().scenario.changes});
    }
    const Comparison comparison = study.run(scenarios, counted(200, round));
    std::ignore = home.require_true(comparison.base, *base);
    if (options.start) REQUIRE(*comparison.paid_cost == Approx(check(instance, *options.start).fixed_cost));
    for (int index = 0; index < 4; ++index) {
      CAPTURE(index);
      const Outcome& outcome = comparison.outcomes[index];
      const std::optional<double> best = problems[index].optimum();
      if (!best) continue;
      ++tried;
      reached += problems[index].require_true(outcome.solution, *best) ? 1 : 0;
      if (!outcome.change) continue;
      REQUIRE(outcome.least_change.value() <= *best - *base + sum_error);
      REQUIRE(outcome.most_change.value() >= *best - *base - sum_error);
    }
  }
  CHECK(tried >= 700);
  CHECK(reached >= 0.97 * tried);
}

Instance one_link(std::vector<Size> sizes, bool one_size, double demand) {
  const Arc arc{
      .head = 1, .direction = Direction::shared, .sizes = sizes, .one_size = one_size, .activation_cost = 100};
  return {std::vector<Node>(2), {arc}, {{1, 0, demand}}};
}

TEST_CASE("As built, a link of one size grows in that size or is replaced, and is activated once", "[what_if]") {
  const Instance instance = one_link({{2, 10, 3, "small"}, {10, 45, 1, "large"}}, true, 4);
  WhatIf study(instance, counted(100), {.as_built = true});
  const Comparison comparison = study.run(parse_sweep("demand=3,6,7,11"), counted(100));
  CHECK(comparison.paid_cost == 120);
  CHECK(comparison.outcomes[0].resized.empty());
  CHECK(comparison.outcomes[1].solution.lower_bound == 10);
  CHECK(comparison.outcomes[2].solution.lower_bound == 45);
  CHECK(comparison.outcomes[2].solution.design.value().open_arcs[0].sizes == std::vector{BuiltSize{1, 1}});
  CHECK(comparison.outcomes[3].solution.status == Status::infeasible);
  CHECK(contains(to_json(instance, comparison), R"("ndcl-what-if", "version": 2)"));
}

TEST_CASE("Where the numbers of units are too many to list, two stand-ins enclose the optimum", "[what_if]") {
  const Instance instance = one_link({{1, 2, 400}, {150, 250, 2}}, true, 100);
  Random random(1);
  for (const double demand : {140, 290, 350, 450}) {
    for (const Paid& paid : {Paid{{100, 0}}, Paid{{0, 0}}}) {
      LinksByHand problem(instance, paid, random, 0);
      problem.commodities[0].demand = demand;
      problem.forced[0] = -1;
      const Scenario scenario{"", {{ChangeKind::set_demand, "1", demand}, {ChangeKind::force_open, "1"}}};
      const double best = problem.optimum().value();
      CHECK(require_stand_ins_enclose({instance, scenario, paid}, best) == (demand == 140 && paid[0][0] > 0));
      Options options = counted(100);
      if (paid[0][0] > 0) options.start = Design{{{0, 100}}, {{0, 1, {0}}}};
      const WhatIf study(instance, options, {.as_built = paid[0][0] > 0});
      CHECK(problem.require_true(study.solve(scenario, options), best));
    }
  }
}

TEST_CASE("Other sizes with as many units are a change of size", "[what_if]") {
  WhatIf study(one_link({{5, 10, 1, "a"}, {5, 11, 1, "b"}}, false, 4), counted(100));
  const Outcome outcome = study.run(parse_sweep("fixed_cost:a=20"), counted(100)).outcomes.at(0);
  CHECK(outcome.scenario.name == "fixed_cost of a = 20");
  CHECK(outcome.change == 1);
  CHECK(outcome.resized == std::vector{0});
}

TEST_CASE("Changes to real links read alike from tables and JSON, and an error names its line", "[what_if]") {
  const Instance instance = one_link({{2, 10, 3, "small"}, {10, 45, 3, "large"}}, true, 4);
  const auto changed = [&](const std::string& text) {
    return changed_instance(instance, parse_scenarios(text, "f", instance).at(0));
  };
  const std::string header = "scenario,change,target,value,size,capacity,fixed_cost,from,to,unit_cost\n";
  const Instance from_table =
      changed(header + "a,set_direction,1,Duplex\na,add_arc,new,,s,4,5,1,2,0\na,set_one_size,new,no\n" +
              "a,add_size,new,,t,8,9\na,scale_capacity,*,0,small");
  const Instance from_json = changed(R"({"format": "ndcl-scenarios", "version": 2, "scenarios": [{"name": "a",
      "changes": [{"change": "set_direction", "target": 1, "direction": "duplex"},
      {"change": "add_arc", "from": 1, "to": 2, "unit_cost": 0, "one_size": false, "sizes":
       [{"capacity": 4, "fixed_cost": 5, "max_units": 3}, {"capacity": 8, "fixed_cost": 9, "max_units": 3}]},
      {"change": "set_capacity", "target": 1, "size": "small", "value": 0}]}]})");
  CHECK(fingerprint(from_table) == fingerprint(from_json));
  CHECK(from_table.arcs()[1].direction == Direction::duplex);
  CHECK(from_table.arcs()[0].size(0).max_units == 0);
  const auto [row, message] = GENERATE(table<std::string, std::string>(
      {{"b,set_direction,1,sideways", "is not one-way, shared or duplex"},
       {"b,set_direction,1", "needs a 'direction'"},
       {"b,set_one_size,1,2", "is not true or false"},
       {"b,remove_size,1,,smal", "arc '1' has no size 'smal'; the nearest id is 'small'"},
       {"b,remove_size,*,,tiny", "no arc has a size 'tiny'"},
       {"b,remove_size,1", "needs a 'size'"},
       {"b,close_arc,1,,small", "takes no 'size'"},
       {"b,add_size,1,,small,1,1", "is taken"},
       {"b,add_size,1,,tiny,0,1", "a capacity above 0"},
       {"b,add_size,1,,tiny,,1", "needs a 'capacity'"},
       {"b,set_max_units,1,1.5", "not a whole number"},
       {"a,force_open,1,,large", "may have only one size"}}));
  const std::string error = error_of([&, line = row] { changed(header + "a,force_open,1,,small\n" + line); });
  CHECK(error.starts_with("f:3: "));
  CHECK(contains(error, message));
}

TEST_CASE("A table of changes may use the newer columns' names for something else", "[what_if]") {
  std::vector<std::string> warnings;
  const auto scenarios =
      parse_scenarios("scenario,change,target,direction,size\na,close_arc,1,north,big\n", "f", example("cover"),
                      {[&](const std::string& text) { warnings.push_back(text); }});
  CHECK(to_string(scenarios.at(0).changes.at(0)) == "close_arc 1");
  CHECK(warnings.size() == 2);
}

}  // namespace
}  // namespace ndcl::test

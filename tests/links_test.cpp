// Links: their indices, and their cost for a load.
#include <limits>
#include <type_traits>

#include "graph/network.hpp"
#include "ndcl/check.hpp"
#include "support/catch.hpp"
#include "support/helpers.hpp"

namespace ndcl::test {
namespace {

template <class Array, class Id>
constexpr bool is_indexed_by = requires(Array array, Id id) {
  array[id];
};

static_assert(is_indexed_by<ByLink<int>, LinkId> && !is_indexed_by<ByLink<int>, ArcId> &&
              !is_indexed_by<ByLink<int>, int>);
static_assert(is_indexed_by<ByVariable<int>, LinkId> && !is_indexed_by<ByLink<int>, VariableId>);
static_assert(!is_indexed_by<std::vector<int>, LinkId> && !std::is_constructible_v<LinkId, ArcId>);
static_assert(!std::is_convertible_v<int, NodeId> && !std::equality_comparable_with<PieceId, CommodityId>);

TEST_CASE("A link gets the fewest units that carry its load, and no more than it may have", "[links]") {
  const Link link{.fixed_cost = 7, .capacity = 10, .max_units = 3};
  for (const auto& [load, units] : {std::pair{0, 0}, {1, 1}, {10, 1}, {11, 2}, {20, 2}, {21, 3}, {30, 3}, {31, 3}}) {
    const Installation installed = link.install_for(load);
    CHECK((installed.capacity == 10 * units && installed.cost == 7 * units));
  }
  CHECK(Link{.fixed_cost = 7}.install_for(5).cost == 0);
}

/// By load, the least cost of the arc's units, by a table over every capacity.
std::vector<double> least_costs(const Arc& arc, int most_load) {
  constexpr double none = std::numeric_limits<double>::infinity();
  std::vector<double> nothing(most_load + 1, none);
  std::fill_n(nothing.begin(), 1 + std::min(most_load, static_cast<int>(arc.existing_capacity)), 0);
  std::vector<double> costs = nothing;
  for (const Size& size : arc.sizes.value()) {
    const std::vector<double> before = arc.one_size ? nothing : costs;
    const auto capacity = static_cast<int>(size.capacity);
    for (int load = 1; load <= most_load; ++load) {
      for (int units = 1; units <= size.max_units && (units - 1) * capacity < load; ++units)
        costs[load] = std::min(costs[load], before[std::max(0, load - units * capacity)] + units * size.fixed_cost);
    }
  }
  for (int load = 1; load <= most_load; ++load) costs[load] += load > arc.existing_capacity ? arc.activation_cost : 0;
  return costs;
}

TEST_CASE("A catalogue gives every load its cheapest installation, and knows the step below", "[links]") {
  constexpr int most_load = 240;
  Random random(4);
  int mixed = 0;
  for (int round = 0; round < 800; ++round) {
    CAPTURE(round);
    Arc arc{.head = 1, .sizes = std::vector<Size>(random.below(5)), .one_size = random.chance(0.3)};
    arc.existing_capacity = random.chance(0.3) ? random.below(30) : 0;
    arc.activation_cost = random.chance(0.3) ? random.below(30) : 0;
    for (Size& size : *arc.sizes) {
      const int capacity = 1 + random.below(25);
      size = {1.0 * capacity, random.chance(0.05) ? 0.0 : capacity + random.below(8),
              random.chance(0.4) ? unlimited_units : random.below(random.chance(0.5) ? 6 : 25)};
    }
    const Instance instance(std::vector<Node>(2), {arc}, {{0, 1, 1, most_load}});
    const Network network(instance);
    const Link& link = network.links[LinkId(0)];
    const std::vector<double> costs = least_costs(arc, most_load);
    for (int load = 1; load <= most_load; ++load) {
      REQUIRE((load <= link.max_load()) == std::isfinite(costs[load]));
      if (load > link.max_load()) continue;
      const Installation installed = link.install_for(load);
      REQUIRE((installed.cost == costs[load] && installed.capacity >= load));
      const auto cheaper = std::ranges::lower_bound(costs, costs[load]) - costs.begin();
      REQUIRE(link.staircase->stair_for(load).below.capacity == std::max<Load>(0, cheaper - 1));

      OpenArc open{.units = 0, .sizes = link.staircase->sizes_for(load)};
      for (const BuiltSize& built : open.sizes) open.units += built.units;
      const CheckReport report =
          check(Instance(std::vector<Node>(2), {arc}, {{0, 1, 1.0 * load}}), Design{{open}, {{0, 1, {0}}}});
      REQUIRE((report.valid() && report.cost() == costs[load]));
      mixed += open.sizes.size() > 1 ? 1 : 0;
    }
  }
  CHECK(mixed >= 5000);
}

TEST_CASE("With too many steps to list, an installation still carries its load, at nearly the least cost", "[links]") {
  const std::vector<Size> sizes{{1000003, 1000003, 400000}, {999983, 999984, 400000}, {7, 8, 400000}};
  const Instance instance(std::vector<Node>(2), {{.head = 1, .sizes = sizes}}, {{0, 1, 7e11}});
  const Network network(instance);
  const Link& link = network.links[LinkId(0)];
  CHECK_FALSE(link.staircase->is_exact());
  for (Load load = 1000; load <= instance.total_demand(); load += load / 2) {
    double capacity = 0;
    for (const BuiltSize& built : link.staircase->sizes_for(load)) {
      REQUIRE(built.units <= sizes[built.size].max_units);
      capacity += sizes[built.size].capacity * static_cast<double>(built.units);
    }
    CHECK(capacity >= static_cast<double>(load));
    CHECK(link.install_for(load).cost <= 1.3 * static_cast<double>(load));
  }
}

TEST_CASE("With hundreds of sizes, an installation's units still add up to its capacity and cost", "[links]") {
  Random random(5);
  std::vector<Size> sizes(200);
  for (Size& size : sizes) {
    const double capacity = 100 + random.below(100000);
    size = {capacity, std::round(std::pow(capacity, 0.7)), 2};
  }
  const Arc arc{.head = 1, .sizes = sizes};
  const Instance instance(std::vector<Node>(2), {arc, arc}, {{0, 1, 6e6}});
  const Network network(instance);
  const Link& link = network.links[LinkId(0)];
  CHECK(link.staircase == network.links[LinkId(1)].staircase);
  for (Load load = 50; load <= instance.total_demand(); load += load / 8) {
    double capacity = 0;
    double cost = 0;
    for (const auto [size, units] : link.staircase->sizes_for(load)) {
      REQUIRE(units <= 2);
      capacity += sizes[size].capacity * static_cast<double>(units);
      cost += sizes[size].fixed_cost * static_cast<double>(units);
    }
    REQUIRE(capacity >= static_cast<double>(load));
    REQUIRE(cost <= link.install_for(load).cost);
  }
}

}  // namespace
}  // namespace ndcl::test

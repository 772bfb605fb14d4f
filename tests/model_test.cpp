#include <cmath>

#include "ndcl/check.hpp"
#include "support/catch.hpp"
#include "support/helpers.hpp"

namespace ndcl::test {
namespace {

Instance one_arc(const Arc& arc, std::vector<Commodity> commodities) {
  return {std::vector<Node>(2), {arc}, std::move(commodities)};
}

TEST_CASE("Decimal loads are exact", "[model]") {
  const Design design{{{0}}, {{0, 1, {0}}, {1, 1, {0}}}};
  CHECK(check(one_arc({0, 1, 1, 10, 0.3}, {{0, 1, 0.1}, {0, 1, 0.2}}), design).valid());
  CHECK_FALSE(check(one_arc({0, 1, 1, 10, 0.29999999}, {{0, 1, 0.1}, {0, 1, 0.2}}), design).valid());
}

TEST_CASE("Fractions of capacity add up over units", "[model]") {
  const Instance instance = one_arc({0, 1, 7, 1, 1.5, 2}, {{0, 1, 1, 3}});
  const CheckReport report = check(instance, Design{{{0, 2}}, {{0, 3, {0}}}});
  CHECK(report.valid());
  CHECK(report.cost() == 17);
}

TEST_CASE("Only a single unit's capacity is rounded to the demands' divisor", "[model]") {
  const std::vector<Commodity> commodities{{0, 1, 6, 2}, {0, 1, 9}, {1, 1, 1}, {0, 1, 1, 0}};
  CHECK(one_arc({0, 1, 1, 1, 11}, commodities).usable_capacity(0) == 9);
  CHECK(one_arc({0, 1, 1, 1, 11, 2}, commodities).usable_capacity(0) == 11);
  CHECK(one_arc({0, 1, 1, 1, 11}, {}).usable_capacity(0) == 0);
}

TEST_CASE("A bound is rounded up only to a step that every cost is a multiple of", "[model]") {
  CHECK(one_arc({0, 1, 30, 4}, {{0, 1, 5}}).round_up(40.1) == 50);
  CHECK(one_arc({0, 1, 1, 1}, {{0, 1, 0.1}}).round_up(0.21) == 0.3);
  CHECK(one_arc({0, 1, 1, 1}, {{0, 1}}).round_up(2) == 2);
  CHECK(one_arc({0, 1, 1e9, 1.0 / 3}, {{0, 1}}).round_up(2.5) == 2.5);
}

TEST_CASE("Bad data is refused with its row and its cause", "[model]") {
  CHECK(error_of([] { one_arc({0, 1, -1}, {}); }) == "arc 1: the fixed cost -1 is negative");
  CHECK(contains(error_of([] { one_arc({0, 1, 1, std::nan("")}, {}); }), "not a number"));
  CHECK(contains(error_of([] { one_arc({0, 2}, {}); }), "the head has the index 2"));
  CHECK(contains(error_of([] { one_arc({0, 1}, {{0, 1, 1e15, 5000}}); }), "add up to more"));
  CHECK(contains(error_of([] { one_arc({0, 1}, {{0, 1, 1e15, 1000}, {0, 1, 1e-30}}); }), "2: the demands add up"));
  CHECK(contains(error_of([] { one_arc({0, 1}, {{0, 1, 1, 1, "a"}, {0, 1, 1, 1, "a"}}); }), "used twice"));
}

TEST_CASE("Loads of too many digits are rounded, and judged as stated", "[model]") {
  const auto thirds = [](double demand, double capacity) {
    return Instance(std::vector<Node>(3), {{0, 1, 0, 3, capacity}, {1, 2}}, {{0, 1, demand, 3}, {1, 2, 12000}});
  };
  const Design design{{{0}, {1}}, {{0, 3, {0}}, {1, 1, {1}}}};
  const Instance fitting = thirds(0.333333333333333, 1);
  CHECK(contains(fitting.rounding_warning().value_or(""),
                 "13 decimals, since they would need over 18 digits; this concerns 1 demand."));
  CHECK(fitting.commodities()[0].demand == 0.333333333333333);
  CHECK(check(fitting, design).valid());
  CHECK(check(fitting, design).cost() == 2.999999999999997);
  CHECK(check(thirds(0.666666666666667, 2), design).violations ==
        std::vector<std::string>{"arc 1 carries 2.000000000000001, above its capacity of 2"});
  CHECK_FALSE(thirds(0.3333333333333, 1).rounding_warning());

  const Instance narrow(std::vector<Node>(2), {{0, 1, 7, 0, 1e-30}}, {{0, 1, 1e-30}});
  CHECK(narrow.cost_ceiling() >= 7);
}

TEST_CASE("The check names every violation", "[model]") {
  const Instance instance(std::vector<Node>(3), {{0, 1, 1, 1, 1}, {1, 2, 1, 1, 1}}, {{0, 2}, {0, 1}, {1, 2}, {0, 2}});
  const Design design{{{0, 1, 5.0}, {7}}, {{0, 1, {0}}, {1, 1, {0}}, {3, 1, {1}}}};
  CHECK(check(instance, design).violations ==
        std::vector<std::string>{"commodity 1: its route ends at node 2, not at its destination 3",
                                 "commodity 4: arc 2 starts at node 2, but the route is at node 1",
                                 "arc 1 is said to carry 5, but its routes add up to 2",
                                 "an open arc is not in the instance", "commodity 3 is routed 0 times, not 1",
                                 "arc 1 carries 2, above its capacity of 1", "arc 2 carries 1, but is not open"});
  CHECK(contains(check(instance, Design{{{0, 2}}, {}}).violations.front(), "has 2 units"));
}

TEST_CASE("The check refuses false claims about a valid design", "[model]") {
  const Instance instance = one_arc({0, 1, 3, 1}, {{0, 1}});
  const Design design{{{0}}, {{0, 1, {0}}}};
  CHECK(check(instance, Solution{.status = Status::optimal, .design = design, .cost = 4, .lower_bound = 4}).valid());
  CHECK_FALSE(check(instance, Solution{.design = design, .cost = 3}).valid());
  CHECK_FALSE(check(instance, Solution{.design = design, .lower_bound = 5}).valid());
  CHECK_FALSE(check(instance, Solution{.status = Status::optimal, .design = design, .lower_bound = 3}).valid());
  CHECK_FALSE(check(instance, Solution{}).valid());
}

}  // namespace
}  // namespace ndcl::test

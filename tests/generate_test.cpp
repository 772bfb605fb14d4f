#include "ndcl/generate.hpp"

#include "ndcl/io.hpp"
#include "support/catch.hpp"
#include "support/helpers.hpp"

namespace ndcl::test {
namespace {

TEST_CASE("Generated networks are feasible, and follow their seed", "[generate]") {
  for (const auto generate : {generate_geometric, generate_grid, generate_random}) {
    const Instance instance = generate({.nodes = 20, .commodities = 25, .max_demand = 2});
    CHECK(instance.commodity_count() == 25);
    CHECK(solve(instance, counted(50)).design);
    CHECK(to_dow(instance) == to_dow(generate({.nodes = 20, .commodities = 25, .max_demand = 2})));
    CHECK(to_dow(instance) != to_dow(generate({.nodes = 20, .commodities = 25, .max_demand = 2, .seed = 2})));
    CHECK(contains(error_of([&] { generate({.nodes = 4, .commodities = 500}); }), "the network is full"));
  }
}

TEST_CASE("The matching construction has its stated optimum", "[generate]") {
  const Solution planted = solve(generate_matching(planted_triples(8, 3, 1)), counted(2000));
  CHECK(planted.status == Status::optimal);
  CHECK(planted.cost == 6 * 8);
  // Both triples need y = 1, so one x is unmatched: 2 (2 + 1 + 2) + 1/2.
  CHECK(solve(generate_matching({{1, 1, 1}, {2, 1, 2}}), counted(500)).cost == 10.5);
}

}  // namespace
}  // namespace ndcl::test

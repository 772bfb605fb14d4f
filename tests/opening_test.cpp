// The dual ascent and the primal-dual method, which start the multipliers where building dominates.
#include <limits>

#include "bound/opening/claims.hpp"
#include "bound/opening/dual_ascent.hpp"
#include "bound/opening/primal_dual.hpp"
#include "bound/opening/transshipment.hpp"
#include "ndcl/generate.hpp"
#include "support/catch.hpp"
#include "support/helpers.hpp"
#include "support/root.hpp"
#include "support/shapes.hpp"

namespace ndcl::test {
namespace {

/// A relaxation after its first exact pass, whose centre the test moves.
struct Climber {
  explicit Climber(const Instance& instance) : root(instance, 1), relaxation(root.relaxation()) {}

  /// The bound at these multipliers, which the checker must confirm.
  double bound_at(const DualStart& start) {
    relaxation.move_centre(start);
    relaxation.exact_pass();
    const double bound = relaxation.bound().value().value();
    Certificate proof = root_proof(relaxation);
    proof.instance = fingerprint(root.network.instance);
    proof.lower_bound = bound;
    REQUIRE(check_certificate(root.network.instance, proof).refusal.value_or("").empty());
    return bound;
  }

  double after_ascent(int round) {
    return bound_at(ascend(relaxation, root.graphs, {round > 0 ? 0.8 : 0, round, 1e9}, root.clock));
  }

  double after_steps(int steps) {
    PrimalDual method(relaxation, root.graphs, root.parameters.primal_dual, root.clock);
    while (method.steps() < steps) method.step();
    return bound_at(method.collect());
  }

  Root root;
  Relaxation relaxation;
};

/// A grid without capacities, where routing costs next to nothing.
Instance building_only(bool shared_origin) {
  const Instance grid = generate_grid({.nodes = 100, .commodities = 25});
  std::vector<Arc> arcs = grid.arcs();
  for (Arc& arc : arcs) arc = {arc.tail, arc.head, arc.fixed_cost * 1000, arc.unit_cost};
  std::vector<Commodity> commodities;
  for (const Commodity& commodity : grid.commodities()) {
    if (commodity.origin != 0)
      commodities.push_back(shared_origin ? Commodity{0, commodity.origin} : Commodity{commodity.origin, 0});
  }
  return {grid.nodes(), arcs, commodities};
}

TEST_CASE("On every shape, ascents and primal-dual steps give certified bounds below the optimum", "[opening]") {
  Random random(61);
  int climbed = 0;
  int raised = 0;
  int stepped = 0;
  for (int round = 0; round < 600; ++round) {
    CAPTURE(round);
    const Instance instance = round % 4 == 0 ? tiny_instance(random, true) : shaped_instance(random);
    double optimum = std::numeric_limits<double>::infinity();
    for_each_design(instance, 500, [&](const Design& /*design*/, double cost) { optimum = std::min(optimum, cost); });
    if (std::isinf(optimum)) continue;
    Climber climber(instance);
    const double first = climber.relaxation.bound().value().value();
    const double ascended = climber.after_ascent(0);
    const double again = climber.after_ascent(1);
    REQUIRE(std::max(ascended, again) <= optimum);
    ++climbed;
    raised += ascended > first ? 1 : 0;
    if (again <= 0) continue;
    const double last = climber.after_steps(200);
    REQUIRE(last <= optimum);
    stepped += last > std::max(ascended, again) ? 1 : 0;
  }
  CHECK(climbed >= 200);
  CHECK(raised >= 100);
  CHECK(stepped >= 20);
}

TEST_CASE("Where building dominates, one ascent comes near the optimum from either shared end", "[opening]") {
  const Instance instance = building_only(GENERATE(false, true));
  const Solution solution = solve(instance, counted(1000));
  Climber climber(instance);
  CHECK(climber.relaxation.bound().value().value() < 0.5 * *solution.cost);
  CHECK(climber.after_ascent(0) > 0.9 * *solution.cost);
  CHECK(climber.after_steps(500) > 0.99 * *solution.cost);
  CHECK(*bound(instance, counted(20)).lower_bound > 0.9 * *solution.cost);
}

TEST_CASE("A transshipment prices the border of existing capacity that one origin overfills", "[opening]") {
  constexpr int nodes = 12;
  std::vector<Arc> arcs;
  std::vector<Commodity> commodities;
  for (int head = 1; head < nodes; ++head) {
    commodities.push_back({0, head, 1, 5});
    for (int tail = 0; tail < nodes; ++tail) {
      if (tail == head) continue;
      arcs.push_back({tail, head, 100, 0, 2, unlimited_units});
      arcs.back().existing_capacity = 1;
    }
  }
  const Instance instance(std::vector<Node>(nodes), arcs, commodities);
  Climber climber(instance);
  CHECK(climber.relaxation.estimate() == 0);
  // Each destination needs two units for the four copies that do not fit.
  CHECK(climber.bound_at(price_transshipment(climber.root.network).value()) == Approx(200 * (nodes - 1)));
}

TEST_CASE("On every shape, a transshipment's bound is certified and below the optimum", "[opening]") {
  Random random(63);
  int priced = 0;
  for (int round = 0; round < 600; ++round) {
    CAPTURE(round);
    const Instance instance = round % 2 == 0 ? tiny_real_links(random) : shaped_instance(random);
    const std::optional<double> optimum = optimum_by_trying(instance);
    if (!optimum || std::isinf(*optimum)) continue;
    Climber climber(instance);
    const std::optional<DualStart> prices = price_transshipment(climber.root.network);
    if (!prices) continue;
    REQUIRE(climber.bound_at(*prices) <= *optimum);
    ++priced;
  }
  CHECK(priced >= 100);
}

TEST_CASE("Settled claims stay within the fixed cost, and charge no commodity more than it claimed", "[opening]") {
  Random random(62);
  for (int round = 0; round < 500; ++round) {
    std::vector<Claim> claims(random.below(8));
    for (int index = 0; index < std::ssize(claims); ++index)
      claims[index] = {{ArcId(0), CommodityId(index)}, 10 * random.unit(), 0.01 + random.unit()};
    const std::vector<Claim> stated = claims;
    const double fixed_cost = 30 * random.unit();
    const double alpha = settle_claims(claims, fixed_cost);
    double income = alpha;
    for (const Claim& claim : claims) {
      income += std::max(0.0, claim.price);
      REQUIRE(claim.price + claim.share * alpha <= stated[claim.use.commodity.number()].price + 1e-9);
    }
    REQUIRE((alpha >= 0 && income <= fixed_cost + 1e-9));
  }
}

}  // namespace
}  // namespace ndcl::test

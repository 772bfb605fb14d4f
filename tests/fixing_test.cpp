// Reduced-cost fixing, its certificate, and the designs that a tree meets.
#include <limits>

#include "bound/tree/tree.hpp"
#include "design/routing/routing.hpp"
#include "ndcl/generate.hpp"
#include "ndcl/io.hpp"
#include "support/catch.hpp"
#include "support/helpers.hpp"
#include "support/root.hpp"
#include "support/shapes.hpp"

namespace ndcl::test {
namespace {

Certificate proof_of(const Root& root, const Tree& tree) {
  Certificate proof = root_proof(root.relaxation());
  proof.instance = fingerprint(root.network.stated());
  proof.lower_bound = root.network.instance.round_up(tree.bound().value());
  proof.tree = tree.proof();
  return parse_certificate(to_json(proof), "proof");
}

TEST_CASE("A fixing closes no link of a design below the cutoff, and the checker confirms it", "[fixing]") {
  Random random(311);
  int fixed = 0;
  int refused = 0;
  for (int round = 0; round < 2400; ++round) {
    CAPTURE(round);
    const Instance instance = round % 4 == 3 ? shaped_instance(random) : tiny_of_any_kind(random, round % 4);
    const std::optional<double> optimum = optimum_by_trying(instance);
    if (!optimum || std::isinf(*optimum) || *optimum == 0) continue;
    const Root root(instance, random.chance(0.5) ? 60 : 450);
    const double cutoff = *optimum * (1.001 + 0.3 * random.unit());
    PseudoCosts pseudo_costs(root.network, root.parameters.tree);
    Tree tree(root.relaxation(), cutoff, pseudo_costs, {.proof = true}, root.parameters.tree, root.clock);
    int needed = -1;
    for_each_design(instance, 2000, [&](const Design& design, double cost) {
      if (cost >= cutoff * (1 - 1e-9)) return;
      for (const Route& route : design.routes) {
        for (const int arc : route.arcs) {
          REQUIRE_FALSE(tree.domain().is_closed(LinkId(arc)));
          if (cost == *optimum) needed = arc;
        }
      }
    });
    for (int batch = 0; batch < 4 && tree.grow(cutoff);) ++batch;

    Certificate proof = proof_of(root, tree);
    const CertificateReport report = check_certificate(instance, proof);
    REQUIRE(report.refusal.value_or("").empty());
    REQUIRE(report.proven_bound <= *optimum + 1e-9);
    if (proof.tree.fixings.empty()) continue;
    ++fixed;
    REQUIRE(contains(to_json(proof), "\"version\": 3"));
    if (needed < 0 || proof.tree.fixings.front().node != 0) continue;
    // Whatever a forged fixing closes, it proves no more than the optimum.
    proof.tree.fixings.front().arcs.push_back(needed);
    proof.lower_bound = cutoff;
    REQUIRE(check_certificate(instance, proof).refusal.has_value());
    ++refused;
  }
  CHECK(fixed >= 150);
  CHECK(refused >= 100);
}

TEST_CASE("A malformed fixing is refused", "[fixing]") {
  const Instance instance = generate_random({.nodes = 10, .degree = 6, .commodities = 6, .capacity = 4});
  const Root root(instance, 450);
  PseudoCosts pseudo_costs(root.network, root.parameters.tree);
  const Tree tree(root.relaxation(), solve(instance, counted(500)).cost.value(), pseudo_costs, {.proof = true},
                  root.parameters.tree, root.clock);
  Certificate proof = proof_of(root, tree);
  const auto refusal = [&] { return check_certificate(instance, proof).refusal.value_or(""); };
  REQUIRE(refusal().empty());
  Certificate::Fixing& fixing = proof.tree.fixings.at(0);
  SECTION("for no node") {
    fixing.node = 1;
    CHECK(contains(refusal(), "out of order, or for no node"));
  }
  SECTION("of no arc") {
    fixing.arcs.push_back(instance.arc_count());
    CHECK(contains(refusal(), "arc"));
  }
  SECTION("without prices") {
    fixing.prices.capacity_prices.clear();
    CHECK(contains(refusal(), "one capacity price for each arc"));
  }
}

TEST_CASE("A tree without a design meets the optimal one", "[fixing]") {
  const Instance instance = generate_random({.nodes = 8, .degree = 4, .commodities = 12, .capacity = 4});
  const Solution best = solve(instance, counted(20000));
  REQUIRE(best.status == Status::optimal);
  const Root root(instance, 450, {.cuts = std::set{CutFamily::strong}});
  PseudoCosts pseudo_costs(root.network, root.parameters.tree);
  double cost = instance.cost_ceiling();
  Tree tree(root.relaxation(), cost, pseudo_costs, {}, root.parameters.tree, root.clock);
  const auto meets = [&](int /*leaf*/, const ByCommodity<Path>& paths) {
    const Routing routing(root.network, undivided(root.network, paths));
    if (routing.overloaded_links().empty()) cost = std::min(cost, routing.cost());
  };
  with_threads(1, [&] {
    for (int batch = 0; batch < 500 && tree.grow(cost, meets);) ++batch;
  });
  CHECK(cost == Approx(*best.cost));
}

}  // namespace
}  // namespace ndcl::test

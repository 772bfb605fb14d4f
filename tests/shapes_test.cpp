// Bounds, trees and verdicts against brute force, on instances of every shape.
#include "support/shapes.hpp"

#include <limits>

#include "bound/tree/tree.hpp"
#include "ndcl/check.hpp"
#include "ndcl/io.hpp"
#include "support/catch.hpp"
#include "support/helpers.hpp"
#include "support/root.hpp"

namespace ndcl::test {
namespace {

constexpr double unroutable = std::numeric_limits<double>::infinity();

/// None if there are too many designs.
std::optional<double> least_cost_of(const Instance& instance) {
  double optimum = unroutable;
  const auto visit = [&](const Design& /*design*/, double cost) { optimum = std::min(optimum, cost); };
  return for_each_design(instance, 1000, visit) ? std::optional(optimum) : std::nullopt;
}

bool splits_a_flow(const Certificate& proof) {
  return std::ranges::any_of(proof.tree.nodes, [](const auto& node) {
    const auto* split = std::get_if<Certificate::Split>(&node);
    return split != nullptr && split->commodity >= 0;
  });
}

/// What the certificate proves once it has been written and read.
double proven_by_file(const Instance& instance, const Certificate& proof) {
  const CertificateReport report = check_certificate(instance, parse_certificate(to_json(proof), "proof"));
  REQUIRE(report.refusal.value_or("").empty());
  return report.proven_bound;
}

/// Two parallel arcs with room for 12 in all, but not for demands of 4, 4 and 3.
Instance fits_only_if_split() {
  return {std::vector<Node>(2), {{0, 1, 5, 1, 6}, {0, 1, 7, 1, 3, 2}}, {{0, 1, 4, 2}, {0, 1, 3}}};
}

TEST_CASE("On every shape, a run finds the optimum or that there is none, and its certificate holds", "[shapes]") {
  Random random(51);
  int feasible = 0;
  int optimal = 0;
  int infeasible = 0;
  for (int round = 0; round < 700; ++round) {
    CAPTURE(round);
    const Instance instance = shaped_instance(random);
    const std::optional<double> optimum = least_cost_of(instance);
    if (!optimum) continue;
    Options options = counted(6000, round);
    options.certificate = true;
    const Solution solution = solve(instance, options);
    const double proven = proven_by_file(instance, solution.certificate.value());
    REQUIRE(proven <= *optimum);
    if (*optimum == unroutable) {
      REQUIRE(solution.status == Status::infeasible);
      REQUIRE(proven == unroutable);
      ++infeasible;
      continue;
    }
    REQUIRE(solution.lower_bound.value() <= proven);
    REQUIRE(solution.cost.value() == *optimum);
    ++feasible;
    optimal += solution.status == Status::optimal ? 1 : 0;
  }
  CHECK(feasible >= 300);
  CHECK(optimal >= 0.99 * feasible);
  CHECK(infeasible >= 50);
}

TEST_CASE("On every shape, a tree from a weak root is certified, and splits flows to close the gap", "[shapes]") {
  Random random(52);
  int with_flows = 0;
  int closed = 0;
  int refuted = 0;
  for (int round = 0; round < 2000; ++round) {
    CAPTURE(round);
    const Instance instance = shaped_instance(random);
    const std::optional<double> optimum = least_cost_of(instance);
    if (!optimum) continue;
    const CutFamily family = round % 2 == 0 ? CutFamily::strong : random.pick(cut_families);
    const Root weak(instance, 450, {.cuts = std::set{family}});
    if (!weak.loop.usable()) continue;
    PseudoCosts pseudo_costs(weak.network, weak.parameters.tree);
    const double cutoff = std::min(*optimum, 2 * instance.cost_ceiling() + 1);
    Tree tree(weak.relaxation(), cutoff, pseudo_costs, {.width = 1 + round % 2, .proof = true, .memory = 0},
              weak.parameters.tree, weak.clock);
    for (int batch = 0; batch < 60 && tree.grow(cutoff);) ++batch;

    Certificate proof = root_proof(weak.relaxation());
    proof.instance = fingerprint(instance);
    proof.lower_bound = instance.round_up(tree.bound().value());
    proof.tree = tree.proof();
    const double proven = proven_by_file(instance, proof);
    REQUIRE(tree.bound().value() <= *optimum);
    REQUIRE(proven <= *optimum);
    if (!splits_a_flow(proof)) continue;
    ++with_flows;
    closed += proven == *optimum ? 1 : 0;
    refuted += proven == unroutable ? 1 : 0;
  }
  CHECK(with_flows >= 50);
  CHECK(closed >= 0.8 * with_flows);
  CHECK(refuted >= 2);
}

TEST_CASE("Splits on flows prove infeasible what only split flow could route, in a file of version 2 or 3",
          "[shapes]") {
  const Instance instance = fits_only_if_split();
  const Root weak(instance, 450, {.cuts = std::set{CutFamily::strong}});
  PseudoCosts pseudo_costs(weak.network, weak.parameters.tree);
  Tree tree(weak.relaxation(), 2 * instance.cost_ceiling(), pseudo_costs, {.proof = true}, weak.parameters.tree,
            weak.clock);
  for (int batch = 0; batch < 100 && tree.grow(2 * instance.cost_ceiling());) ++batch;
  Certificate proof = root_proof(weak.relaxation());
  proof.instance = fingerprint(instance);
  CHECK(contains(to_json(proof), "\"version\": 1"));
  proof.tree = tree.proof();
  CHECK(contains(to_json(proof), "\"version\": 3"));
  Certificate unclosed = proof;
  unclosed.tree.closes_arcs = false;
  CHECK(contains(to_json(unclosed), "\"version\": 2"));
  REQUIRE(proven_by_file(instance, proof) == unroutable);

  auto& split = std::get<Certificate::Split>(*std::ranges::find_if(
      proof.tree.nodes, [](const auto& node) { return node.index() == 0 && std::get<0>(node).commodity >= 0; }));
  const auto refusal = [&] { return check_certificate(instance, proof).refusal.value_or(""); };
  SECTION("a split on no commodity") {
    split.commodity = GENERATE(-2, 2);
    CHECK(contains(refusal(), "commodity"));
  }
  SECTION("a split outside the commodity's copies") {
    split.units = GENERATE(-1, 2);
    CHECK(contains(refusal(), "one side empty"));
  }
}

}  // namespace
}  // namespace ndcl::test

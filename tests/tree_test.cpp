#include "bound/tree/tree.hpp"

#include <limits>

#include "ndcl/check.hpp"
#include "ndcl/generate.hpp"
#include "ndcl/io.hpp"
#include "support/catch.hpp"
#include "support/helpers.hpp"
#include "support/root.hpp"

namespace ndcl::test {
namespace {

Instance branching_instance() { return generate_random({.nodes = 14, .degree = 6, .commodities = 40, .capacity = 4}); }

TEST_CASE("On tiny instances, a tree's bound is certified and never above the optimum", "[tree]") {
  constexpr double none = std::numeric_limits<double>::infinity();
  Random random(11);
  int raised = 0;
  int closed = 0;
  for (int round = 0; round < 3000; ++round) {
    CAPTURE(round);
    const Instance instance = tiny_instance(random, round % 4 != 0);
    double optimum = none;
    for_each_design(instance, 2000, [&](const Design&, double cost) { optimum = std::min(optimum, cost); });
    if (optimum == none || optimum == 0) continue;
    // Weak roots leave the tree more to do.
    const Root weak(instance, 450, {.cuts = std::set{random.pick(cut_families)}});
    PseudoCosts pseudo_costs(weak.network, weak.parameters.tree);
    const double cutoff = round % 3 == 0 ? optimum : none;
    Tree tree(weak.relaxation(), cutoff, pseudo_costs,
              {.width = 1 + round % 2, .proof = true, .memory = round % 4 < 2 ? 0 : 1e5}, weak.parameters.tree,
              weak.clock);
    const double root = tree.bound().value();
    for (int batch = 0; batch < 40 && tree.grow(cutoff);) ++batch;

    REQUIRE(tree.bound().value() <= optimum + 1e-12);
    Certificate proof = root_proof(weak.relaxation());
    proof.instance = fingerprint(instance);
    proof.lower_bound = instance.round_up(tree.bound().value());
    proof.tree = tree.proof();
    const CertificateReport report = check_certificate(instance, proof);
    REQUIRE(report.refusal.value_or("").empty());
    REQUIRE(report.proven_bound <= optimum + 1e-9);
    if (tree.bound().value() < root + 0.01 * optimum) continue;
    ++raised;
    closed += tree.bound().value() > 0.999 * optimum || report.proven_bound >= optimum ? 1 : 0;
  }
  CHECK(raised >= 300);
  CHECK(closed >= 0.7 * raised);  // Whole units may still carry flow that only fits when it is split.
}

TEST_CASE("Branching raises the bound, on any number of threads alike, unless it is turned off", "[tree]") {
  const Instance instance = branching_instance();
  const Solution alone = bound(instance, counted(12000));
  CHECK(alone.branches > 0);
  CHECK(alone.iterations == 12000);
  CHECK(bound(instance, counted(12000, 1, 3)).unrounded_bound == alone.unrounded_bound);

  Options options = counted(12000);
  options.branch = false;
  const Solution relaxed = bound(instance, options);
  CHECK(relaxed.branches == 0);
  CHECK(*relaxed.lower_bound < *alone.lower_bound);
  options.branch = true;
  options.cuts = parse_cut_families("all");
  CHECK(bound(instance, options).branches == 0);
}

TEST_CASE("The leaves' memory does not grow with the tree's width", "[tree]") {
  const Instance instance = branching_instance();
  const Root root(instance, 450);
  const auto most_held = [&](int width, double memory) {
    PseudoCosts pseudo_costs(root.network, root.parameters.tree);
    Tree tree(root.relaxation(), instance.cost_ceiling(), pseudo_costs, {.width = width, .memory = memory},
              root.parameters.tree, root.clock);
    double most = 0;
    while (tree.branchings() < 40 && tree.grow(instance.cost_ceiling())) most = std::max(most, tree.held_bytes());
    return most;
  };
  constexpr double memory = 2e5;
  REQUIRE(most_held(1, 1e9) > memory);
  for (const int width : {1, 32}) CHECK(most_held(width, memory) == Approx(0.9 * memory).margin(0.1 * memory));
}

TEST_CASE("A tree that drops its proof grows as it would have, and can prove nothing", "[tree]") {
  const Instance instance = branching_instance();
  const Root root(instance, 450);
  const auto bound_after = [&](bool drops) {
    PseudoCosts pseudo_costs(root.network, root.parameters.tree);
    Tree tree(root.relaxation(), instance.cost_ceiling(), pseudo_costs, {.proof = true}, root.parameters.tree,
              root.clock);
    for (int batch = 0; batch < 6; ++batch) {
      if (drops && batch == 3) tree.drop_proof();
      REQUIRE(tree.grow(instance.cost_ceiling()));
    }
    CHECK((tree.proof_size() == 0) == drops);
    CHECK(error_of([&] { std::ignore = tree.proof(); }).empty() != drops);
    return tree.bound().value();
  };
  CHECK(bound_after(true) == bound_after(false));
}

TEST_CASE("A disjunction outside its variable's range is an internal error", "[tree]") {
  const Instance instance = branching_instance();
  const Root root(instance, 10);
  const auto split = [&](const std::vector<Branch>& sides) {
    return error_of([&] { Relaxation(root.relaxation()).restrict_to(sides); });
  };
  const Disjunction on_link{.variable = VariableId(0)};
  const Disjunction on_flow{.use = {ArcId(0), CommodityId(0)}, .most_below = 1};
  CHECK(split({{on_link, true}}).empty());
  CHECK(contains(split({{on_link, true}, {on_link, false}}), "inside its variable's range"));
  CHECK(contains(split({{{.variable = VariableId(0), .most_below = 1}, true}}), "inside its variable's range"));
  CHECK(contains(split({{on_flow, true}}), "inside its variable's range"));
}

TEST_CASE("A tree that has been tampered with is refused", "[tree]") {
  const Instance instance = branching_instance();
  Options options = counted(6000);
  options.certificate = true;
  const Solution solution = bound(instance, options);
  Certificate proof = parse_certificate(to_json(*solution.certificate), "proof");
  REQUIRE(to_json(proof) == to_json(*solution.certificate));
  const auto refusal = [&] { return check_certificate(instance, proof).refusal.value_or(""); };
  REQUIRE(refusal().empty());
  auto& nodes = proof.tree.nodes;
  REQUIRE(std::ssize(nodes) == 2 * solution.branches + 1);
  auto& first = std::get<Certificate::Split>(nodes.front());
  auto& last = std::get<Certificate::Leaf>(nodes.back());

  SECTION("no tree") {
    nodes.clear();
    CHECK(contains(refusal(), "proves only"));
  }
  SECTION("a missing leaf") {
    nodes.pop_back();
    CHECK(contains(refusal(), "has no leaf"));
  }
  SECTION("a missing split") {
    nodes.erase(nodes.begin());
    CHECK_FALSE(refusal().empty());
  }
  SECTION("a leaf too many") {
    nodes.emplace_back(Certificate::Leaf(last));
    CHECK(contains(refusal(), "after its last leaf"));
  }
  SECTION("a split outside the arc's units") {
    first.units = GENERATE(-1, 1);
    CHECK(contains(refusal(), "one side empty"));
  }
  SECTION("a split on no arc") {
    first.arc = instance.arc_count();
    CHECK(contains(refusal(), "arc"));
  }
  SECTION("one weak leaf") {
    last.link_prices.clear();
    CHECK(contains(refusal(), "proves only"));
  }
  SECTION("a price too many") {
    last.cut_prices.push_back(0);
    CHECK(contains(refusal(), "one price for each cut"));
  }
  SECTION("a forged cut") {
    proof.tree.cuts.at(0) = CutsetDerivation{.commodities = {0}};
    CHECK(contains(refusal(), "the tree's cut 1: a commodity does not cross"));
  }
}

}  // namespace
}  // namespace ndcl::test

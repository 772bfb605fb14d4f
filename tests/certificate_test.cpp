#include "ndcl/certificate.hpp"

#include "ndcl/check.hpp"
#include "support/catch.hpp"
#include "support/helpers.hpp"

namespace ndcl::test {
namespace {

TEST_CASE("A certificate that has been tampered with is refused", "[certificate]") {
  const Instance instance = example("cover");
  Options options = counted(1000);
  options.certificate = true;
  options.cuts = parse_cut_families("strong,cover");
  Solution solution = bound(instance, options);
  Certificate& proof = *solution.certificate;
  const auto refusal = [&](const Instance& of) { return check_certificate(of, proof).refusal.value_or(""); };
  REQUIRE(refusal(instance).empty());
  REQUIRE(check(instance, solution).valid());
  REQUIRE_FALSE(proof.cuts.empty());

  SECTION("an inflated bound") {
    proof.lower_bound = 3;
    CHECK(contains(refusal(instance), "claims the bound 3, but proves only 2"));
  }
  SECTION("a solution that claims more than its certificate") {
    solution.lower_bound = 3;
    CHECK_FALSE(check(instance, solution).valid());
  }
  SECTION("a false claim of infeasibility") {
    proof.lower_bound.reset();
    CHECK(contains(refusal(instance), "does not prove it"));
  }
  SECTION("forged cuts") {
    proof.cuts[0].derivation = CutsetDerivation{.nodes = {1}, .commodities = {0, 1, 2}, .divisor = 2};
    CHECK(contains(refusal(instance), "cut 1: a commodity does not cross"));
    proof.cuts[0].derivation = CutsetDerivation{.nodes = {0}, .commodities = {0, 0, 1, 1, 2}, .divisor = 2};
    CHECK(contains(refusal(instance), "listed twice"));
    proof.cuts[0].derivation = ThreePartitionDerivation{{4}, {5}, 1, false, {0, 1}, {3, 4, 5, 8}};
    CHECK(contains(refusal(instance), "not minimal"));
    proof.cuts[0].derivation = IncompatibleDerivation{{{0, 0}}, {{0, -1}}};
    CHECK(contains(refusal(instance), "a price is out of range"));
  }
  SECTION("a cut that makes a length negative") {
    proof.cuts.push_back({CutsetDerivation{{0}, false, {0, 1, 2}, 2, {0}}, 100});
    CHECK(contains(refusal(instance), "length negative"));
  }
  SECTION("a negative multiplier") {
    proof.capacity_prices[0] = -1;
    CHECK(contains(refusal(instance), "negative"));
  }
  SECTION("another instance, even under its own fingerprint") {
    std::vector<Arc> arcs = instance.arcs();
    for (Arc& arc : arcs) arc.fixed_cost /= 2;
    const Instance other(instance.nodes(), arcs, instance.commodities());
    CHECK(contains(refusal(other), "another instance"));
    proof.instance = fingerprint(other);
    CHECK(contains(refusal(other), "proves only"));
  }
}

TEST_CASE("A claim may carry the round-off of a sum, but only what is proved is certified", "[certificate]") {
  const auto certified = [](double fixed_cost, double claim) {
    const Instance instance(std::vector<Node>(2), {{0, 1, fixed_cost, 0.2}}, {{0, 1, 1}});
    return check(instance, Solution{.certificate = Certificate{fingerprint(instance), claim, {0}}}).certified_bound;
  };
  CHECK(certified(0.1, 0.1 + 0.2) == 0.3);
  CHECK_FALSE(certified(0.1, 0.3000000001));
  CHECK(certified(1e14, 1e14 + 0.2) == 1e14 + 0.2);
  CHECK_FALSE(certified(1e14, 1e14 + 0.4));
}

}  // namespace
}  // namespace ndcl::test

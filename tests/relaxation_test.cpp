#include "bound/relaxation/relaxation.hpp"

#include <type_traits>

#include "bound/relaxation/readings.hpp"
#include "bound/tree/pseudo_costs.hpp"
#include "cuts/cutset.hpp"
#include "ndcl/generate.hpp"
#include "support/catch.hpp"
#include "support/helpers.hpp"
#include "support/root.hpp"

namespace ndcl::test {
namespace {

template <class Solver>
constexpr bool gives_bounds = requires(const Solver& solver) {
  solver.bound();
};
template <class Solver>
constexpr bool takes_other_costs = requires(Solver& solver) {
  solver.scale_fixed_costs({});
};

// Only an exact pass on the true costs can produce a lower bound.
static_assert(!std::is_constructible_v<LowerBound, double> && !std::is_default_constructible_v<LowerBound>);
static_assert(gives_bounds<Relaxation> && !takes_other_costs<Relaxation>);
static_assert(!gives_bounds<PerturbedRelaxation> && takes_other_costs<PerturbedRelaxation>);
static_assert(!std::is_constructible_v<Relaxation, PerturbedRelaxation> && !gives_bounds<Subgradient>);

/// A copy of the root's relaxation after some steps and an exact pass.
Relaxation stepped(Relaxation relaxation, int passes) {
  for (int pass = 0; pass < passes; ++pass) {
    for (int step = 0; step < 10; ++step) relaxation.restricted_step();
    relaxation.exact_pass();
  }
  return relaxation;
}

TEST_CASE("A relaxation has a bound only from an exact pass until its next change", "[relaxation]") {
  const Instance instance = example("cover");
  const Root root(instance, 0);
  Relaxation relaxation = root.relaxation();
  CHECK_FALSE(relaxation.bound());
  CHECK_THROWS_AS(relaxation.restricted_step(), InternalError);
  relaxation.exact_pass();
  CHECK(relaxation.bound().value().value() == Approx(relaxation.estimate()));
  CHECK(relaxation.bound().value().value() < relaxation.estimate());
  relaxation.restricted_step();
  CHECK_FALSE(relaxation.bound());
  CHECK_THROWS_AS(root_proof(relaxation), InternalError);
}

TEST_CASE("A pass that the deadline cuts off gives no bound, and no step may follow", "[relaxation]") {
  const Instance instance = example("cover");
  Root root(instance, 1);
  Relaxation relaxation = root.relaxation();
  root.clock.finish();
  CHECK_FALSE(relaxation.exact_pass().complete);
  CHECK_FALSE(relaxation.bound());
  CHECK_THROWS_AS(relaxation.restricted_step(), InternalError);
}

TEST_CASE("Restricting a link's units, or adding a cut, raises the bound", "[relaxation]") {
  // Three commodities and two parallel links of capacity 2: the LP builds one and a half.
  const Instance instance(std::vector<Node>(2), std::vector<Arc>(2, {0, 1, 10, 0, 2}),
                          std::vector<Commodity>(3, {0, 1}));
  const Root root(instance, 1);
  Relaxation relaxation = stepped(root.relaxation(), 5);
  CHECK(relaxation.bound().value().value() == Approx(15).epsilon(0.01));
  if (GENERATE(false, true)) {
    relaxation.restrict_to({{{.variable = LinkId(0)}, true}, {{.variable = LinkId(1)}, true}});
  } else {
    relaxation.add_cuts({make_cut(root.network, {{0}, false, {0, 1, 2}, 2})});
  }
  relaxation.step_control().set(1, 0.1);
  CHECK(stepped(relaxation, 60).bound().value().value() == Approx(20).epsilon(0.02));
}

TEST_CASE("A cut whose multiplier stays at zero leaves the pool", "[relaxation]") {
  const Instance instance = example("cover");
  const Root root(instance, 1);
  Relaxation relaxation = root.relaxation();
  const Cut slack{.design = {{LinkId(0), 1}}, .least = -1};
  relaxation.add_cuts({slack, slack});
  for (int round = 0; round <= root.parameters.step.most_idle_separations; ++round) {
    CHECK(relaxation.pool().size() == 1);
    relaxation.restricted_step();
    relaxation.add_cuts({});
  }
  CHECK(relaxation.pool().size() == 0);
}

TEST_CASE("A perturbed copy moves its design, and leaves the relaxation alone", "[relaxation]") {
  const Instance instance(std::vector<Node>(2), {{0, 1, 10, 1}, {0, 1, 12, 1}}, {{0, 1}});
  const Root root(instance, 100);
  PerturbedRelaxation perturbed(root.relaxation());
  perturbed.scale_fixed_costs({1.2, 10.0 / 12});
  for (int pass = 0; pass < 30; ++pass) {
    perturbed.step_control().raise_to(1);
    for (int step = 0; step < 10; ++step) perturbed.restricted_step();
    REQUIRE(perturbed.extend_support());
  }
  CHECK(perturbed.state().design[LinkId(1)] > 0.9);
  CHECK(root.relaxation().state().design[LinkId(0)] > 0.9);
}

TEST_CASE("What is read off a relaxation proves its bound, and starts another at the same point", "[relaxation]") {
  const Instance instance = generate_grid({.nodes = 16, .commodities = 20});
  const Root root(instance, 150);
  const double bound = root.relaxation().bound().value().value();
  Certificate proof = root_proof(root.relaxation());
  proof.instance = fingerprint(instance);
  proof.lower_bound = bound;
  CHECK(check_certificate(instance, proof).proven_bound == instance.round_up(bound));

  Root other(instance, 1);
  REQUIRE(other.relaxation().estimate() < 0.99 * bound);
  other.loop.resume(snapshot(root.relaxation()));
  other.loop.advance(1);
  CHECK(other.relaxation().estimate() == Approx(bound).epsilon(1e-6));
}

TEST_CASE("The step grows on gains up to its limit, and shrinks after several failures", "[relaxation]") {
  const Instance instance(std::vector<Node>(2), {{0, 1, 100}}, {{0, 1}});
  const StepParameters parameters;
  StepControl control(parameters);
  control.take_scale(Network(instance), ByCommodity<Path>(1, Path{ArcId(0)}));
  CHECK(control.base() == Approx(100 * parameters.base_step));
  control.scale_limit(2);
  for (int step = 0; step < 50; ++step) control.adapt(true);
  CHECK(control.share() == Approx(2 * parameters.first_limit));
  for (int step = 0; step < parameters.failures_per_decay; ++step) {
    CHECK(control.weight() == parameters.first_weight);
    control.adapt(false);
  }
  CHECK(control.share() == Approx(2 * parameters.first_limit * parameters.decay));
  CHECK(control.weight() < parameters.first_weight);
}

TEST_CASE("Branching prefers a dear fractional link, until another has gained more", "[relaxation]") {
  const Instance instance(std::vector<Node>(2), {{0, 1, 99}, {0, 1, 20}, {0, 1, 10}}, {{0, 1}});
  const Network network(instance);
  const TreeParameters parameters;
  PseudoCosts costs(network, parameters);
  const std::vector<Candidate> halves = {{{.variable = LinkId(1)}, 20, 0.5, 0.5},
                                         {{.variable = LinkId(2)}, 10, 0.5, 0.5}};
  CHECK_FALSE(costs.choose({}));
  CHECK(costs.choose(halves).value().disjunction.variable == VariableId(1));
  for (const bool upper : {false, true}) {
    costs.learn(halves[0], upper, 0);
    costs.learn(halves[1], upper, 5);
  }
  CHECK(costs.choose(halves).value().disjunction.variable == VariableId(2));
}

}  // namespace
}  // namespace ndcl::test

#include "bound/links/link_step.hpp"

#include "support/catch.hpp"
#include "support/helpers.hpp"

namespace ndcl::test {
namespace {

/// One link with f = 10, c = 1 and u = 4, whose commodities all have a slot, in their order.
struct OneLink {
  explicit OneLink(const std::vector<Commodity>& commodities)
      : instance(std::vector<Node>(2), {{0, 1, 10, 1, 4}}, commodities), network(instance), state(network) {
    for (const CommodityId commodity : network.commodities.ids()) state.support.revise(commodity, Path{ArcId(0)}, {});
    state.renumber();
    state.floor_flow.resize(state.support.size());
  }

  /// The first stages of a step.
  LinkStep step(StepRule rule, int stages) {
    LinkStep step(state, link, rule, parameters, scratch);
    if (stages > 0) step.average_flows();
    if (stages > 1) step.propose();
    if (stages > 2) step.project();
    if (stages > 3) step.solve_subproblem();
    return step;
  }

  const LinkId link{0};
  Instance instance;
  Network network;
  DualState state;
  StepParameters parameters{.capacity_pace = 1};
  LinkStep::Scratch scratch;
};

const std::vector<Commodity> five_units(5, {0, 1});
constexpr StepRule standstill{.size = 1e-9, .weight = 0};

TEST_CASE("A link's step first averages the newest paths into the flows", "[link_step]") {
  OneLink one({{0, 1}, {0, 1}});
  one.state.flow = {0.5, 0.5};
  one.state.used = {1, 0};
  one.step({.size = 1, .weight = 0.25}, 1);
  CHECK(one.state.flow.values() == std::vector{0.625, 0.375});
  CHECK(one.state.used.values() == std::vector<std::uint8_t>{0, 0});
}

TEST_CASE("The proposed alpha moves by the load less the capacity of zeta units", "[link_step]") {
  OneLink one(five_units);
  one.parameters.idle_pace = 0;
  one.state.flow = {1, 1, 1, 0, 0};
  const LinkStep step = one.step({.size = 2, .weight = 0}, 2);
  CHECK(step.alpha_at(0) == 10 + 2 * 3);
  CHECK(step.alpha_at(1) == 10 + 2 * (3 - 4));
  CHECK(step.alpha_at(9) == 0);
}

TEST_CASE("The projection finds the units at which the income is the fixed cost", "[link_step]") {
  OneLink one(five_units);
  one.state.flow = {0.9, 0.2, 0.2, 0, 0};
  const LinkStep step = one.step({.size = 2, .weight = 0}, 3);
  const double zeta = one.state.zeta[one.link];
  CHECK((zeta > 0.2 && zeta < 0.9));
  CHECK(step.income() == Approx(10).epsilon(1e-4));
  CHECK(one.state.trial.linking[SlotId(0)] == Approx(2 * (0.9 - zeta)));
  CHECK(one.state.trial.linking[SlotId(1)] == 0);
}

TEST_CASE("An overloaded link is built in full, and earns more than it costs", "[link_step]") {
  OneLink one(five_units);
  one.state.flow.assign(5, 1);
  LinkStep step = one.step({.size = 2, .weight = 0}, 4);
  CHECK(one.state.zeta[one.link] == 1);
  CHECK(step.income() > 10);
  CHECK(step.set_lengths() == Approx(10 - step.income()));
}

TEST_CASE("A link's income is the best packing where a knapsack applies, and else the sum", "[link_step]") {
  const bool packs = GENERATE(false, true);
  OneLink one({{0, 1, 3}, {0, 1, 2}, {0, 1, 2}});
  one.state.uses_knapsacks = packs;
  one.state.centre.capacity[forward_arc(one.link)] = 0;
  one.state.centre.linking = {4, 3, 2};
  one.state.packed.assign(3, 0);
  CHECK(one.step(standstill, 4).income() == Approx(packs ? 3 + 2 : 4 + 3 + 2));
  CHECK(one.state.packed[SlotId(1)] == (packs ? 1 : 0));
  CHECK(one.state.packed[SlotId(0)] == 0);
}

TEST_CASE("The lengths follow the multipliers, and a cut cannot make one negative", "[link_step]") {
  OneLink one(five_units);
  one.state.centre.capacity[forward_arc(one.link)] = 4;
  one.state.centre.linking[SlotId(0)] = 1.5;
  one.state.has_flow_terms[one.link] = 1;
  one.state.cut_length = {0, 0.25, -5, 0, 0};
  one.state.units[one.link].least = 1;
  const double term = one.step(standstill, 4).set_lengths();
  const BySlot<double>& lengths = one.state.trial.length;
  CHECK(lengths[SlotId(0)] == Approx(1 + 4.0 / 4 + 1.5));
  CHECK(lengths[SlotId(1)] == Approx(2 + 0.25));
  CHECK((lengths[SlotId(2)] >= 0 && lengths[SlotId(2)] < 1e-6));
  CHECK(one.state.trial.linking[SlotId(2)] == Approx(5 - 2));
  CHECK(term == Approx(10 - 4 - 1.5 - 3));
}

TEST_CASE("A stage that comes out of its order is an internal error", "[link_step]") {
  OneLink one(five_units);
  CHECK_THROWS_AS(one.step(standstill, 1).project(), InternalError);
}

}  // namespace
}  // namespace ndcl::test

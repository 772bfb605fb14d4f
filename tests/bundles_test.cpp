// What the search needs where building dominates: bundles, the profile, smoothing and the turned network.
#include "design/annealing/bundles.hpp"

#include "design/annealing/mover.hpp"
#include "design/routing/repair.hpp"
#include "support/catch.hpp"
#include "support/helpers.hpp"
#include "support/root.hpp"
#include "support/shapes.hpp"

namespace ndcl::test {
namespace {

const DesignParameters usual;

/// Nodes 0 and 1 join at node 2, and go on together over node 3 to node 4. Arc 4 is a short cut for both.
Instance fork_and_trunk() {
  return {std::vector<Node>(5), {{0, 2, 10}, {1, 2, 10}, {2, 3, 20}, {3, 4, 20}, {2, 4, 30}}, {{0, 4, 2}, {1, 4, 3}}};
}

Pieces over_the_trunk() {
  Pieces pieces;
  for (const int branch : {0, 1}) pieces.push_back({CommodityId(branch), 1, {ArcId(branch), ArcId(2), ArcId(3)}});
  return pieces;
}

TEST_CASE("A bundle moves as one along its key path, and splits where its pieces join", "[trial]") {
  const Instance instance = fork_and_trunk();
  const Network network(instance);
  Routing routing(network, over_the_trunk());
  const Penalty penalty(network, usual.penalty);
  Trial trial(routing, penalty);
  Bundles bundles(trial);
  Random random(1);

  bundles.gather(LinkId(3));
  bundles.split(random, 2);
  bundles.remove();
  REQUIRE(trial.removals().size() == 2);
  CHECK(trial.change() == -60);
  trial.roll_back();

  bundles.gather(LinkId(3));
  bundles.remove();
  REQUIRE(trial.removals().size() == 1);
  const Trial::Removal removal = trial.removals().front();
  CHECK((removal.source == NodeId(2) && removal.target == NodeId(4) && removal.demand == 5));
  trial.insert(0, Path{ArcId(4)});
  REQUIRE(trial.commit());
  CHECK(routing.cost() == 50);
  routing.verify();
}

TEST_CASE("A profile counts key paths, and the cost of idle capacity", "[trial]") {
  const Instance instance = fork_and_trunk();
  const Network network(instance);
  const Profile profile = profile_of(Routing(network, over_the_trunk()));
  CHECK(profile.key_path_cost == 60.0 / 3);
  CHECK(profile.idle_share == 1);
  CHECK(profile.site_share == 0);
  CHECK(!profile.equal_demands);
}

TEST_CASE("On every shape, moves keep the state right, with smoothing and on a turned network", "[trial]") {
  Random random(71);
  int changes = 0;
  int turned = 0;
  for (int round = 0; round < 400; ++round) {
    CAPTURE(round);
    const Instance instance = shaped_instance(random);
    const Root root(instance, 20);
    if (!root.loop.usable()) continue;
    const Guide guide = root.guide();
    turned += &guide.network() != &root.network ? 1 : 0;
    Routing routing(guide.network(), {});
    Penalty penalty(guide.network(), usual.penalty);
    REQUIRE(Repair(routing, penalty, guide, usual.repair, random, root.clock).complete());
    penalty.update({.smoothing = 0.3 * (round % 2)}, routing, guide);
    Trial trial(routing, penalty);
    Mover mover(trial, usual.moves, {.idle_share = 0.5, .site_share = 0.5, .equal_demands = false}, round, 0);
    for (int move = 0; move < 100; ++move) {
      changes += mover.move(guide, routing.cost(), 0, nullptr) ? 1 : 0;
      routing.verify();
    }
    REQUIRE(Routing(root.network, root.searched.turned(routing.pieces())).cost() == Approx(routing.cost()));
  }
  CHECK(changes >= 1000);
  CHECK(turned >= 20);
}

}  // namespace
}  // namespace ndcl::test

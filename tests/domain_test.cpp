#include "graph/domain.hpp"

#include "design/routing/plan.hpp"
#include "support/catch.hpp"
#include "support/helpers.hpp"

namespace ndcl::test {
namespace {

TEST_CASE("A network's domain holds every route and every installation of every design", "[domain]") {
  Random random(81);
  int left_out = 0;
  for (int draw = 0; draw < 500; ++draw) {
    CAPTURE(draw);
    const Instance instance = tiny_service_rules(random);
    const Network network(instance);
    bool is_inside = true;
    for_each_design(instance, 300, [&](const Design& stated, double /*cost*/) {
      const Design design = network.rewriting->rewrite(stated);
      for (const Route& route : design.routes) {
        const CommodityId id(route.commodity);
        if (network.commodities[id].count == 0) continue;
        const Path path = network.walk(network.commodities[id].origin, route.arcs).value();
        for (const ArcId arc : path) is_inside = is_inside && network.domain.allows(network, {arc, id});
      }
      const ByVariable<std::int64_t> units = units_by_variable(network, to_design(network, to_pieces(network, design)));
      for (const VariableId id : units.ids()) is_inside = is_inside && units[id] <= network.domain.units(id).most;
    });
    REQUIRE(is_inside);
    for (const CommodityId id : network.starting.all())
      left_out += network.arc_count() - static_cast<int>(network.domain.arcs_of(network, id).size());
  }
  CHECK(left_out > 1000);
}

TEST_CASE("Narrowing one variable of a catalogue narrows the others", "[domain]") {
  const Instance instance(std::vector<Node>(2), {{.head = 1, .sizes = {{{2, 5, 3}, {3, 6, 3}}}, .one_size = true}},
                          {{0, 1, 6}});
  const Network network(instance);
  const LinkId link(0);
  const IndexRange<VariableId> sizes = network.sizes_of(link);
  Domain domain = network.domain;
  const auto narrow = [&](VariableId variable, UnitRange range) {
    domain.narrow(variable, range);
    domain.propagate(network, link);
  };
  SECTION("a unit of one size opens the link, and rules out the other") {
    narrow(sizes[0], {1, 3});
    CHECK((domain.units(link).least == 1 && domain.units(sizes[1]).most == 0));
    CHECK_THROWS_AS(narrow(link, {0, 0}), InternalError);
  }
  SECTION("an open link needs the only size that is left") {
    narrow(link, {1, 1});
    narrow(sizes[0], {0, 0});
    CHECK(domain.units(sizes[1]).least == 1);
  }
  CHECK(network.domain.units(link).least == 0);
}

}  // namespace
}  // namespace ndcl::test

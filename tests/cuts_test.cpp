#include <algorithm>
#include <map>
#include <set>

#include "certificate/inequality.hpp"
#include "cuts/families.hpp"
#include "cuts/rederive.hpp"
#include "cuts/separator.hpp"
#include "design/routing/repair.hpp"
#include "support/catch.hpp"
#include "support/helpers.hpp"
#include "support/shapes.hpp"

namespace ndcl::test {
namespace {

using Flows = std::vector<FractionalPoint::Flow>;

FractionalPoint::Flow flow(int arc, int commodity, double copies) {
  return {ArcId(arc), CommodityId(commodity), copies};
}

/// Any point will do to draw cuts out of the separators: what they return must be valid whatever they are shown.
FractionalPoint random_point(const Network& network, Random& random) {
  ByVariable<double> design;
  Flows flows;
  while (design.size() < network.variables.size()) {
    const bool is_size = std::ssize(design) >= network.link_count();
    design.push_back(random.chance(is_size ? 0.5 : 0.2) ? (is_size ? 0 : 1) : random.unit());
  }
  for (const ArcId arc : network.arcs.ids()) {
    for (const CommodityId commodity : std::set(network.starting.all().begin(), network.starting.all().end())) {
      if (!network.fits(network.commodities[commodity].demand, arc)) continue;
      if (random.chance(0.6)) flows.push_back({arc, commodity, random.unit() * network.commodities[commodity].count});
    }
  }
  return {network, design, flows};
}

/// How many of the cuts some feasible design violates; none if there are too many designs, or no design.
std::optional<int> count_invalid(const Network& network, const std::vector<Cut>& cuts) {
  std::set<const Cut*> invalid;
  bool feasible = false;
  for_each_design(network.instance, 300, [&](const Design& design, double /*cost*/) {
    feasible = true;
    const CutAudit audit(network, design);
    for (const Cut& cut : cuts) {
      if (!audit.satisfies(cut)) invalid.insert(&cut);
    }
  });
  return feasible ? std::optional(static_cast<int>(invalid.size())) : std::nullopt;
}

bool is_rebuilt_alike(const Network& network, const Cut& cut) {
  proof::Inequality row = proof::rebuild(proof::Problem(network.instance), cut.derivation);
  proof::Inequality own{.design = {}, .flow = {}, .least = cut.least};
  for (const DesignTerm& term : cut.design) own.design[term.variable] += term.coefficient;
  for (const FlowTerm& term : cut.flow) own.flow[{term.arc, term.commodity}] += term.coefficient;
  for (proof::Inequality* one : {&row, &own}) {
    std::erase_if(one->design, [](const auto& term) { return term.second == 0; });
    std::erase_if(one->flow, [&](const auto& term) {
      return !network.fits(network.commodities[term.first.commodity].demand, term.first.arc);
    });
  }
  return row.least == own.least && row.design == own.design && row.flow == own.flow;
}

TEST_CASE("No feasible design violates a generated cut, and the checker rebuilds each one", "[cuts]") {
  Random random(2);
  ByFamily<int> tested;
  std::map<int, int> types;
  int both_ways = 0;
  int forests = 0;
  ByFamily<double> effort;
  effort.values.fill(4e4);
  for (int round = 0; round < 6000; ++round) {
    CAPTURE(round);
    const Instance instance = round < 2500   ? tiny_instance(random, round % 2 == 0)
                              : round < 3500 ? shaped_instance(random)
                                             : tiny_real_links(random);
    const Network network(instance);
    const std::vector<Cut> cuts = separate(random_point(network, random), effort, {}, {}, round, Deadline());
    const std::optional<int> invalid = count_invalid(network, cuts);
    if (!invalid) continue;
    REQUIRE(*invalid == 0);
    for (const Cut& cut : cuts) {
      REQUIRE(is_rebuilt_alike(network, cut));
      if (!cut.design.empty() || !cut.flow.empty())
        REQUIRE(rederive(network, cut.derivation).value().digest() == cut.digest());
      ++tested[cut.family];
      if (const auto* three = std::get_if<ThreePartitionDerivation>(&cut.derivation)) ++types[three->type];
      if (const auto* cutset = std::get_if<CutsetDerivation>(&cut.derivation)) both_ways += cutset->both_ways ? 1 : 0;
      forests += std::holds_alternative<ForestDerivation>(cut.derivation) ? 1 : 0;
    }
  }
  for (const CutFamily family : separated_families) CHECK(tested[family] >= 200);
  for (const int type : {1, 2, 3, 4}) CHECK(types[type] >= 20);
  CHECK((both_ways >= 200 && forests >= 200));
}

TEST_CASE("The same test catches the flow cover (13) as printed", "[cuts]") {
  // Three parallel arcs of capacity 2 and three commodities: the cover is two arcs, and rho = 1.
  const Instance instance(std::vector<Node>(2), std::vector<Arc>(3, {0, 1, 1, 1, 2}),
                          std::vector<Commodity>(3, {0, 1}));
  const Network network(instance);
  const auto summed_over = [&](int arcs) {
    Cut cut{.least = arcs - 3};
    for (int arc = 0; arc < arcs; ++arc) {
      cut.add_units(LinkId(arc), 1);
      cut.add_load(network, ArcId(arc), to_ids<CommodityId>({0, 1, 2}), -1);
    }
    return std::vector{cut};
  };
  CHECK(count_invalid(network, summed_over(2)) == 0);
  CHECK(count_invalid(network, summed_over(3)) == 1);
}

// Each figure's inequality reads 3.5 > 3, a violation of one half.
TEST_CASE("The point of figure 6 is separated by a flow cover", "[cuts]") {
  const Instance instance = example("flow-cover");  // Arcs 01, 02, 12, 03, 32.
  const Network network(instance);
  const FractionalPoint point(network, {0.5, 0.5, 1, 1, 1},
                              {flow(0, 0, 0.5), flow(0, 1, 0.5), flow(1, 0, 0.5), flow(1, 1, 0.5), flow(2, 0, 0.5),
                               flow(2, 1, 0.5), flow(2, 2, 1)});
  NodeSet set(point);
  set.assign(to_ids<NodeId>({0, 1}), false);
  Random random(1);
  double work = 0;
  CHECK_FALSE(separate_cover(point, set.border(false), work));
  const std::optional<Cut> cut = separate_flow_cover(point, set.border(false), random, work);
  REQUIRE(cut);
  CHECK(cut->violation(point) == Approx(3.5 - 3));
  CHECK(count_invalid(network, {*cut}) == 0);
}

TEST_CASE("The points of figures 8 and 9 are separated by three-partition flow covers", "[cuts]") {
  const bool between = GENERATE(false, true);
  const Instance instance = example(between ? "three-partition-split" : "three-partition");  // Arcs 01, 02, 21, 10.
  const Network network(instance);
  ByVariable<double> design{1, 1, 0.5};
  Flows flows{flow(0, 0, 0.5), flow(0, 1, 0.5), flow(1, 0, 0.5), flow(1, 1, 0.5),
              flow(1, 2, 1),   flow(2, 0, 0.5), flow(2, 1, 0.5)};
  if (between) design.push_back(1);
  if (between) flows.push_back(flow(3, 2, 1));
  const FractionalPoint point(network, design, flows);
  double work = 0;
  const std::optional<Cut> cut =
      separate_three_partition(point, std::vector{NodeId(1)}, std::vector{NodeId(2)}, false, work);
  REQUIRE(cut);
  CHECK(cut->violation(point) == Approx(3.5 - 3));
  CHECK(std::get<ThreePartitionDerivation>(cut->derivation).split == between);
  CHECK(count_invalid(network, {*cut}) == 0);
}

TEST_CASE("Rounding adds the capacity that a pooled cover misses", "[cuts]") {
  const Instance instance = example("cover");
  const Network network(instance);
  ByVariable<double> fractional(network.arcs.size(), 1);
  std::copy_n(std::vector{0.4, 0.7, 0.45}.begin(), 3, fractional.begin());
  const auto cover =
      std::make_shared<const Cut>(Cut{.design = {{LinkId(0), 1}, {LinkId(1), 1}, {LinkId(2), 1}}, .least = 2});
  const ByVariable<double> units = round_design(network, fractional, {cover});
  CHECK(std::vector(units.begin(), units.begin() + 3) == std::vector<double>{0, 1, 1});
  CHECK(round_design(network, fractional, {})[LinkId(2)] == 0);
}

}  // namespace
}  // namespace ndcl::test

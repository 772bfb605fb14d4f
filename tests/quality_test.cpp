// Designs and bounds do not get worse unnoticed: one generated instance of each shape, solved with counted work.
//
// Each limit lies a little beyond the worst of several seeds, so a change that only alters the random choices passes.
// A failure prints the new figures. Move a limit only when the benchmarks show that the change pays overall.
#include <cmath>

#include "ndcl/generate.hpp"
#include "ndcl/split.hpp"
#include "runtime/random.hpp"
#include "support/catch.hpp"
#include "support/helpers.hpp"

namespace ndcl::test {
namespace {

/// An instance's rows, to be changed.
struct Rows {
  explicit Rows(const Instance& instance)
      : nodes(instance.nodes()), arcs(instance.arcs()), commodities(instance.commodities()) {}
  [[nodiscard]] Instance instance() const { return {nodes, arcs, commodities}; }

  std::vector<Node> nodes;
  std::vector<Arc> arcs;
  std::vector<Commodity> commodities;
};

Instance long_paths() { return generate_geometric({.nodes = 80, .commodities = 200, .capacity = 8}); }
Instance short_paths() { return generate_random({.nodes = 40, .degree = 8, .commodities = 200, .capacity = 3}); }
Instance unequal_demands() {
  return generate_random(
      {.nodes = 25, .degree = 10, .commodities = 100, .capacity = 60, .max_demand = 20, .fixed_ratio = 80});
}
Instance dear_links() {
  return generate_geometric({.nodes = 80, .commodities = 60, .capacity = 30, .fixed_ratio = 200});
}

Instance steiner_tree() {
  Rows rows(generate_random({.nodes = 300, .degree = 4, .commodities = 60, .capacity = 60}));
  for (Arc& arc : rows.arcs) {
    arc.unit_cost = 0;
    arc.capacity = unlimited_capacity;
    arc.direction = Direction::shared;
  }
  rows.commodities.clear();
  for (int terminal = 5; terminal < 300; terminal += 5) rows.commodities.push_back({terminal, 0});
  return rows.instance();
}

/// Node 0 supplies the sites, and they the customers.
Instance sites() {
  constexpr int site_count = 15;
  constexpr int customers = 80;
  Random random(1);
  std::vector<Arc> arcs;
  std::vector<Commodity> commodities;
  for (int site = 1; site <= site_count; ++site)
    arcs.push_back({0, site, 3000.0 + random.below(3000), 0, 200.0 + random.below(200)});
  for (int customer = site_count + 1; customer <= site_count + customers; ++customer) {
    commodities.push_back({0, customer, 5.0 + random.below(30)});
    for (int site = 1; site <= site_count; ++site) arcs.push_back({site, customer, 0, 1.0 + random.below(30)});
  }
  return {std::vector<Node>(1 + site_count + customers), arcs, commodities};
}

Rows freight_rows() {
  Rows rows(generate_geometric({.nodes = 30, .commodities = 200, .capacity = 20, .max_demand = 9, .fixed_ratio = 60}));
  for (Arc& arc : rows.arcs) {
    arc.capacity = 20;
    arc.max_units = unlimited_units;
  }
  return rows;
}

Instance many_units() { return freight_rows().instance(); }

Instance catalogues() {
  Rows rows = freight_rows();
  for (Arc& arc : rows.arcs) {
    arc.direction = Direction::duplex;
    arc.sizes = {{{10, arc.fixed_cost, unlimited_units}, {40, 2.5 * arc.fixed_cost, unlimited_units}}};
    arc.activation_cost = arc.fixed_cost;
  }
  return rows.instance();
}

Instance service_rules() {
  Rows rows = freight_rows();
  for (Node& node : rows.nodes) node.hub_cost = 5 * rows.arcs[0].fixed_cost;
  for (Commodity& commodity : rows.commodities) {
    commodity.max_hops = 4;
    commodity.unserved_cost = 4 * rows.arcs[0].fixed_cost;
  }
  return rows.instance();
}

Instance split_flow() { return split(unequal_demands(), 0.01); }

struct Standard {
  const char* name;
  Instance (*make)();
  double most_cost;
  double least_bound;
};

TEST_CASE("Each shape gets as good a design and bound as it has had", "[quality]") {
  const Standard standard = GENERATE(values<Standard>({{"long paths", long_paths, 212'300, 200'600},
                                                       {"short paths", short_paths, 64'200, 61'050},
                                                       {"unequal demands", unequal_demands, 268'500, 246'900},
                                                       {"split flow", split_flow, 266'500, 244'500},
                                                       {"dear links", dear_links, 1'128'000, 1'037'000},
                                                       {"Steiner tree", steiner_tree, 14'970, 14'740},
                                                       {"sites", sites, 25'050, 24'590},
                                                       {"many units", many_units, 863'000, 819'000},
                                                       {"catalogues", catalogues, 830'000, 784'000},
                                                       {"service rules", service_rules, 2'450'000, 2'316'000}}));
  CAPTURE(standard.name);
  const Solution solution = solve(standard.make(), counted(1000));
  CHECK(solution.cost.value() <= standard.most_cost);
  CHECK(solution.lower_bound.value() >= standard.least_bound);
}

}  // namespace
}  // namespace ndcl::test

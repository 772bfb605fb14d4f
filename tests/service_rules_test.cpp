// The whole engine on limits, hubs and unserved demand, against brute force.
#include <algorithm>
#include <cmath>
#include <map>

#include "engine/run.hpp"
#include "graph/network.hpp"
#include "ndcl/check.hpp"
#include "ndcl/io.hpp"
#include "ndcl/usage.hpp"
#include "support/catch.hpp"
#include "support/helpers.hpp"

namespace ndcl::test {
namespace {

bool meets_a_deadline_exactly(const Instance& instance, const Design& design) {
  return std::ranges::any_of(design.routes, [&](const Route& route) {
    return !route.arcs.empty() && instance.commodities()[route.commodity].max_time == time_of(instance, route);
  });
}

Instance without_limits(const Instance& instance) {
  std::vector<Commodity> commodities = instance.commodities();
  for (Commodity& commodity : commodities) {
    commodity.max_hops.reset();
    commodity.max_time.reset();
  }
  return {instance.nodes(), instance.arcs(), commodities};
}

TEST_CASE("With service rules, the bound, the certificate, the design and the verdict agree with brute force",
          "[rules]") {
  Random random(71);
  std::map<std::string, int> seen;
  for (int round = 0; round < 1500; ++round) {
    CAPTURE(round);
    const Instance instance = tiny_service_rules(random);
    const std::optional<double> optimum = optimum_by_trying(instance);
    if (!optimum || *optimum == 0) continue;
    Options options = counted(round % 4 == 0 ? 600 : 4000, round);
    options.certificate = true;
    Parameters parameters;
    if (round % 8 == 0) parameters.bound.step.most_labels = 1 + random.below(3);
    if (round % 4 == 0)
      options.cuts = parse_cut_families(random.pick(std::array{"all", "all", "none", "strong", "cover,partition"}));
    Solution solution = run_solve(instance, options, parameters);
    solution.certificate = parse_certificate(to_json(solution.certificate.value()), "certificate");
    REQUIRE(check(instance, solution).violations == std::vector<std::string>{});
    if (std::isinf(*optimum)) {
      REQUIRE_FALSE(solution.design);
      if (options.cuts) continue;
      ++seen["infeasible"];
      seen["refuted"] += solution.status == Status::infeasible ? 1 : 0;
      continue;
    }
    REQUIRE(solution.lower_bound.value() <= *optimum + 1e-9);
    REQUIRE(solution.cost.value() >= *optimum - 1e-9);
    if (options.cuts) continue;
    ++seen["feasible"];
    seen["found"] += *solution.cost == Approx(*optimum) ? 1 : 0;
    seen["proved"] += solution.status == Status::optimal ? 1 : 0;
    seen["exact deadline"] += meets_a_deadline_exactly(instance, solution.design.value()) ? 1 : 0;
    seen["hubs"] += solution.hub_cost > 0 ? 1 : 0;
    seen["unserved"] += solution.unserved_cost > 0 ? 1 : 0;
    seen["limits cost"] += optimum_by_trying(without_limits(instance)).value_or(*optimum) < *optimum - 1e-9 ? 1 : 0;
  }
  CAPTURE(seen["feasible"], seen["found"], seen["proved"], seen["infeasible"], seen["refuted"]);
  for (const char* kind : {"infeasible", "exact deadline", "hubs", "unserved", "limits cost"}) {
    CAPTURE(kind);
    CHECK(seen[kind] >= 50);
  }
  CHECK(seen["found"] == seen["feasible"]);
  CHECK(seen["proved"] >= 0.99 * seen["feasible"]);
  CHECK(seen["refuted"] == seen["infeasible"]);
}

/// Quick arcs are dear, so that many paths between two corners are Pareto-optimal.
Instance grid_with_limits(Random& random, int side) {
  std::vector<Arc> arcs;
  for (int node = 0; node < side * side; ++node) {
    for (const int next : {node % side + 1 < side ? node + 1 : -1, node + side < side * side ? node + side : -1}) {
      const double time = 1 + 9 * random.unit();
      if (next >= 0)
        arcs.push_back({.tail = node,
                        .head = next,
                        .unit_cost = std::round(100 * (11 - time + random.unit())),
                        .direction = Direction::shared,
                        .time = time});
    }
  }
  const int hops = 2 * (side - 1);
  return {std::vector<Node>(static_cast<std::size_t>(side) * side),
          arcs,
          {{.origin = 0,
            .destination = side * side - 1,
            .max_hops = hops + 2 * random.below(3),
            .max_time = hops * (4.5 + random.unit())}}};
}

TEST_CASE("A search that runs out of labels gives a true bound, which is close with a price on the limit", "[rules]") {
  Random random(73);
  int capped = 0;
  for (int round = 0; round < 20; ++round) {
    CAPTURE(round);
    const Instance instance = grid_with_limits(random, 14);
    const auto first_pass = [&](int labels) {
      Options options = counted(1);
      options.certificate = true;
      Parameters parameters;
      parameters.bound.step.most_labels = labels;
      return run_bound(instance, options, parameters);
    };
    const Solution exact = first_pass(1'000'000);
    const CertificateReport checked = check_certificate(instance, exact.certificate.value());
    REQUIRE((!checked.refusal && checked.proven_bound == exact.lower_bound));
    const double bound = first_pass(5).lower_bound.value();
    REQUIRE((bound <= exact.lower_bound && bound >= 0.98 * exact.lower_bound.value()));
    capped += bound < exact.lower_bound ? 1 : 0;
  }
  CHECK(capped >= 10);
}

// Beyond about a thousand nodes, landmarks take the place of the tables of hops and times.
TEST_CASE("On a large network, the first bound is that of the checker's own paths, however the ends are shared",
          "[rules]") {
  constexpr int side = 36;
  Random random(74);
  const Instance grid = grid_with_limits(random, side);
  std::vector<Node> nodes = grid.nodes();
  for (Node& node : nodes) node.handling_cost = random.chance(0.05) ? 30 : 0;
  for (const int sharing : {1, 3, 24}) {
    for (const bool shares_origins : {false, true}) {
      CAPTURE(sharing, shares_origins);
      std::vector<Commodity> commodities(24);
      for (int index = 0; index < std::ssize(commodities); ++index) {
        const int shared = index / sharing;
        const int own = side * (5 + index / 6) + shared + index % 6;
        commodities[index] = {.origin = shares_origins ? shared : own,
                              .destination = shares_origins ? own : shared,
                              .max_hops = 15,
                              .max_time = 35 + random.below(20),
                              .unserved_cost = 1e5};
      }
      const Instance instance(nodes, grid.arcs(), commodities);
      Options options = counted(1);
      options.certificate = true;
      const Solution solution = bound(instance, options);
      const CertificateReport checked = check_certificate(instance, solution.certificate.value());
      CHECK((!checked.refusal && checked.proven_bound == solution.lower_bound));
    }
  }
}

TEST_CASE("Replicas that merge their moves keep every limit", "[rules]") {
  const Instance plain = example("geometric-60");
  std::vector<Commodity> commodities = plain.commodities();
  std::vector<Arc> arcs = plain.arcs();
  for (Arc& arc : arcs) arc.time = arc.unit_cost;
  const Instance timed(plain.nodes(), arcs, commodities);
  const Solution free = solve(timed, counted(100));
  for (const Route& route : free.design.value().routes) {
    commodities[route.commodity].max_hops = std::ssize(route.arcs) + 1;
    commodities[route.commodity].max_time = time_of(timed, route);
  }
  const Instance limited(plain.nodes(), arcs, commodities);
  const Solution solution = solve(limited, counted(300, 2, 2));
  CHECK((check(limited, solution).valid() && solution.lower_bound <= free.cost));
  CHECK(solution.cost.value() <= 1.01 * free.cost.value());
}

TEST_CASE("Each design is valid at the cost that brute force gives it, and the same when rewritten", "[rules]") {
  Random random(72);
  int designs = 0;
  for (int round = 0; round < 400; ++round) {
    CAPTURE(round);
    const Instance instance = tiny_service_rules(random);
    const Rewriting rewriting(instance);
    CHECK(rewriting.instance().cost_step() == instance.cost_step());
    for_each_design(instance, 100, [&](const Design& design, double cost) {
      ++designs;
      const Design rewritten = rewriting.rewrite(design);
      for (const CheckReport& report : {check(instance, design), check(rewriting.instance(), rewritten),
                                        check(instance, rewriting.restore(rewritten))}) {
        REQUIRE(report.violations == std::vector<std::string>{});
        REQUIRE(report.cost() == Approx(cost));
      }
    });
  }
  CHECK(designs >= 1000);
}

/// From a to d: cheap and slow by way of b and c, or dear and quick on the direct arc, or dearer still by way of b.
Instance three_ways(Commodity commodity, Node b = {}) {
  b.id = "b";
  commodity.destination = 3;
  commodity.id = "parcel";
  return {{{.id = "a", .handling_time = 9}, b, {"c"}, {.id = "d", .handling_time = 9}},
          {{.tail = 0, .head = 1, .fixed_cost = 1, .time = 0.1},
           {.tail = 1, .head = 2, .fixed_cost = 1, .time = 0.2},
           {.tail = 2, .head = 3, .fixed_cost = 1, .time = 0},
           {.tail = 0, .head = 3, .fixed_cost = 20, .time = 0.25},
           {.tail = 1, .head = 3, .fixed_cost = 30, .time = 0.1}},
          {commodity}};
}

TEST_CASE("Times add up exactly, and a cheapest path that is too slow raises the bound", "[rules]") {
  const auto least = [](const Instance& instance) {
    Options options = counted(1);
    options.branch = false;
    return bound(instance, options).lower_bound;
  };
  CHECK(least(three_ways({.max_time = 0.3})) == 3);  // In doubles, 0.1 + 0.2 is above 0.3.
  CHECK(least(three_ways({.max_time = 0.29999999999999993})) == 20);
  CHECK(least(three_ways({.max_time = 0.3}, {.handling_time = 1e-20})) == 20);
  CHECK(least(three_ways({.max_time = 0.2})) == 31);
  CHECK(least(three_ways({.max_hops = 2})) == 20);
  CHECK(least(three_ways({.max_hops = 2, .unserved_cost = 12})) == 12);
  CHECK(least(three_ways({.demand = 2}, {.hub_cost = 4, .handling_cost = 3})) == 13);
  CHECK(contains(error_of([] { three_ways({.max_time = 1}, {.handling_time = 1e-40}); }),
                 "node b: its time has 40 decimals"));
}

TEST_CASE("An arc that no route within its limits can use is pruned", "[rules]") {
  const Instance instance = three_ways({.max_hops = 2, .max_time = 0.24});
  const Network network(instance);
  std::vector<bool> allowed;
  for (const ArcId arc : network.arcs.ids()) allowed.push_back(network.domain.allows(arc));
  CHECK(allowed == std::vector{true, false, false, false, true});
  const Instance slack = three_ways({.max_hops = 3, .max_time = 1000});
  CHECK_FALSE(Network(slack).has_limits());
}

TEST_CASE("The reason for infeasibility names the limit and the least that a route can achieve", "[rules]") {
  const auto reason = [](const Instance& instance) { return solve(instance, counted(10)).reason; };
  CHECK(reason(three_ways({.max_time = 0.1})) ==
        "commodity parcel from node a to node d may take at most the time 0.1, but every route that can carry it takes "
        "at least 0.2");
  CHECK(contains(reason(three_ways({.max_hops = 0})),
                 "at most 0 hops, but every route that can carry it takes at least 1"));
  CHECK(contains(reason(three_ways({.max_hops = 1, .max_time = 0.2})),
                 "at most 1 hop and the time 0.2, but with so few hops every route that can carry it takes at least "
                 "the time 0.25"));
  CHECK(contains(reason(three_ways({.max_time = 0.2}, {.hub_capacity = 0})), "takes at least 0.25"));
  CHECK(contains(reason(three_ways({.count = 3, .max_time = 0.2}, {.hub_capacity = 2})),
                 "a capacity of 2: a shortfall of 1. Arcs and hubs: the hub at node b. Commodities: parcel"));
}

TEST_CASE("The check names each service rule that a design breaks", "[rules]") {
  const Design slow{{{0}, {1}, {2}}, {{0, 1, {0, 1, 2}}}};
  CHECK(check(three_ways({.max_hops = 2, .max_time = 0.7}, {.hub_capacity = 0.5, .handling_time = 0.5}), slow)
            .violations ==
        std::vector<std::string>{"commodity parcel: its route has 3 hops, above its limit of 2",
                                 "commodity parcel: its route takes the time 0.8, above its limit of 0.7",
                                 "node b has a load of 1 passing through, above its hub capacity of 0.5"});
  const CheckReport report =
      check(three_ways({.demand = 2, .count = 3, .unserved_cost = 7}, {.hub_cost = 4, .handling_cost = 3}), slow);
  CHECK((report.valid() && report.fixed_cost == 3 && report.hub_cost == 10 && report.unserved_cost == 14));
  CHECK(report.cost() == 27);
}

}  // namespace
}  // namespace ndcl::test

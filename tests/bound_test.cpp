#include "bound/links/knapsack.hpp"
#include "ndcl/generate.hpp"
#include "support/catch.hpp"
#include "support/helpers.hpp"

namespace ndcl::test {
namespace {

double raw_bound(const Instance& instance, const char* cuts) {
  Options options = counted(3000);
  options.cuts = parse_cut_families(cuts);
  return *bound(instance, options).unrounded_bound;
}

TEST_CASE("The knapsack matches plain dynamic programming, with a packing that fits", "[bound]") {
  Random random(1);
  Knapsack knapsack;
  for (int round = 0; round < 400; ++round) {
    const int capacity = 1 + random.below(150);
    const int items = round % 2 == 0 ? 3 : 30;
    std::vector<double> best(capacity + 1);
    std::vector<std::pair<int, double>> sizes;
    knapsack.reset(capacity);
    for (int item = 0; item < items; ++item) {
      const int weight = 1 + random.below(40);
      const int count = 1 + random.below(3);
      const double profit = weight + 2 + random.unit();  // Correlated profits make it hard.
      sizes.emplace_back(weight, profit);
      knapsack.add(item, profit, weight, count);
      for (int copy = 0; copy < count; ++copy) {
        for (int room = capacity; room >= weight; --room)
          best[room] = std::max(best[room], best[room - weight] + profit);
      }
    }
    knapsack.sort_items();
    CHECK(knapsack.pack(capacity) == Approx(best.back()).epsilon(1e-12));
    std::vector<double> copies(items);
    knapsack.unpack(copies);
    double load = 0;
    double packed = 0;
    for (int item = 0; item < items; ++item) {
      load += copies[item] * sizes[item].first;
      packed += copies[item] * sizes[item].second;
    }
    CHECK((load <= capacity && packed == Approx(best.back())));
  }
}

TEST_CASE("Covers and incompatible cuts close the gaps of the paper's examples", "[bound]") {
  CHECK(raw_bound(example("cover"), "strong") == Approx(1.5).epsilon(0.01));
  CHECK(raw_bound(example("cover"), "strong,cover") == Approx(2).epsilon(0.01));
  CHECK(raw_bound(example("cover"), "cover") == Approx(2).epsilon(0.01));
  CHECK(raw_bound(example("incompatible-ring"), "strong") == Approx(4.0 / 3).epsilon(0.01));
  CHECK(raw_bound(example("incompatible-ring"), "strong,incompatible") == Approx(2).epsilon(0.01));
}

TEST_CASE("Strong inequalities and then knapsacks raise the bound", "[bound]") {
  const Instance instance =
      generate_random({.nodes = 8, .degree = 4, .commodities = 16, .capacity = 12, .max_demand = 9, .fixed_ratio = 20});
  const double strong = raw_bound(instance, "strong");
  CHECK(strong > 1.01 * raw_bound(instance, "none"));
  CHECK(raw_bound(instance, "strong,knapsack") > 1.01 * strong);
}

TEST_CASE("A bound found with landmarks passes the plain recomputation", "[bound]") {
  const Instance instance =
      generate_geometric({.nodes = 300, .degree = 4, .commodities = 250, .capacity = 8, .reach = 6});
  Options options = counted(300, 1, 2);
  options.certificate = true;
  const Solution solution = bound(instance, options);
  const CertificateReport report = check_certificate(instance, *solution.certificate);
  CHECK(report.refusal.value_or("") == "");
  CHECK(report.proven_bound == Approx(*solution.lower_bound).epsilon(1e-6));
}

}  // namespace
}  // namespace ndcl::test

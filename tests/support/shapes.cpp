#include "support/shapes.hpp"

#include <array>
#include <utility>
#include <vector>

namespace ndcl::test {
namespace {

/// Draws the numbers of one instance's arcs and commodities.
class Shape {
 public:
  explicit Shape(Random& random)
      : random_(random),
        costs_(random.pick(std::array<std::pair<int, int>, 5>{{{0, 1}, {1, 1}, {10, 1}, {300, 1}, {1, 0}}})),
        capacity_(random.pick(std::array{2.0, 3.0, 5.0, 8.0, 13.0, unlimited_capacity})),
        units_(random.pick(std::array<std::int64_t, 5>{1, 1, 3, unlimited_units, unlimited_units})),
        most_demand_(random.pick(std::array{1, 3, 7, 20})),
        has_one_capacity_(random.chance(0.6)) {}

  Arc arc(int tail, int head) {
    return {tail,
            head,
            costs_.first * (3.0 + random_.below(10)),
            costs_.second * (1.0 + random_.below(4)),
            capacity_ + (has_one_capacity_ ? 0 : random_.below(6)),
            units_};
  }

  Commodity commodity(int origin, int destination) {
    return {origin, destination, 1.0 + random_.below(most_demand_), random_.chance(0.15) ? 2 : 1};
  }

 private:
  Random& random_;
  std::pair<int, int> costs_;  ///< The scales of the fixed and of the unit costs.
  double capacity_;
  std::int64_t units_;
  int most_demand_;
  bool has_one_capacity_;
};

/// Node 0 supplies the sites, which come before the customers.
Instance sites_and_customers(Shape& shape, Random& random) {
  const int sites = 2 + random.below(2);
  const int nodes = 1 + sites + 3 + random.below(3);
  std::vector<Arc> arcs;
  std::vector<Commodity> commodities;
  for (int site = 1; site <= sites; ++site) arcs.push_back(shape.arc(0, site));
  for (int customer = sites + 1; customer < nodes; ++customer) {
    for (int site = 1; site <= sites; ++site) arcs.push_back({site, customer, 0, shape.arc(site, customer).unit_cost});
    commodities.push_back(shape.commodity(0, customer));
  }
  return {std::vector<Node>(nodes), arcs, commodities};
}

}  // namespace

Instance shaped_instance(Random& random) {
  Shape shape(random);
  if (random.chance(0.25)) return sites_and_customers(shape, random);
  const bool complete = random.chance(0.4);
  const int nodes = 3 + random.below(complete ? 2 : 3);
  std::vector<Arc> arcs;
  for (int tail = 0; tail < nodes; ++tail) {
    for (int head = 0; head < nodes; ++head) {
      if (head != tail && (complete || head == (tail + 1) % nodes || random.chance(0.35)))
        arcs.push_back(shape.arc(tail, head));
    }
  }
  const int ends = random.below(4);
  std::vector<Commodity> commodities(3 + random.below(3));
  for (Commodity& commodity : commodities) {
    const int one = ends < 2 ? 0 : random.below(nodes);
    const int other = (one + 1 + random.below(nodes - 1)) % nodes;
    commodity = ends == 0 ? shape.commodity(other, one) : shape.commodity(one, other);
  }
  return {std::vector<Node>(nodes), arcs, commodities};
}

}  // namespace ndcl::test

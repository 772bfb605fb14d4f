// Five loads of 1.5 on an arc that comes in units of 4, and then in units of 8.
#include <iostream>

#include "ndcl/what_if.hpp"

int main() try {
  const ndcl::Instance instance(
      std::vector<ndcl::Node>(2),
      {{.tail = 0, .head = 1, .fixed_cost = 10, .unit_cost = 1, .capacity = 4, .max_units = 3}},
      {{.origin = 0, .destination = 1, .demand = 1.5, .count = 5}});
  const ndcl::Solution solution = ndcl::solve(instance, {.time_limit = 1});
  std::cout << "cost " << solution.cost.value() << '\n';

  ndcl::WhatIf study(instance, {.time_limit = 1, .start = solution.design});
  const ndcl::Comparison comparison = study.run({{"wider", {{ndcl::ChangeKind::set_capacity, "*", 8}}}});
  std::cout << "change " << comparison.outcomes[0].change.value() << '\n';
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}

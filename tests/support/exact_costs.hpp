#pragma once

#include <optional>

#include "model/numbers/decimal.hpp"
#include "ndcl/instance.hpp"
#include "ndcl/solution.hpp"
#include "runtime/random.hpp"

// Brute force in whole ten-millionths, which hold every cost of these instances. It shares no arithmetic with the
// engine or the checker.
namespace ndcl::test {

/// The same network, with costs from 1e-6 to 1e15 mixed in.
Instance with_lopsided_costs(const Instance& instance, Random& random);

/// The shortest decimal of a number from 0 on, rounded up.
Wide ten_millionths(double value);
Wide exact_cost(const Instance& instance, const Design& design);

struct BruteForce {
  bool done = false;  ///< False if there are too many routings.
  std::optional<Wide> optimum{};
  Design best{};
};
BruteForce brute_force(const Instance& instance, double most_routings);

}  // namespace ndcl::test

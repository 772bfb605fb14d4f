#pragma once

#include <vector>

namespace ndcl {

/// An equation modulo 2.
struct ParityRow {
  std::vector<int> columns{};  ///< Those with an odd coefficient.
  bool odd = false;            ///< The right side.
};

/// Sums of the rows with an odd right side, whose odd columns weigh less than `limit` in all. Each is given as those
/// columns, the lightest sum first. It is a heuristic, and adds to `work` what it did, in rough nanoseconds.
std::vector<std::vector<int>> light_odd_sums(const std::vector<ParityRow>& rows, const std::vector<double>& weights,
                                             double limit, double& work);

}  // namespace ndcl

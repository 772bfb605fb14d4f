#pragma once

#include <cstdint>
#include <vector>

#include "design/router.hpp"
#include "design/ruin.hpp"

namespace ndcl {

/// Ruin-and-recreate moves on one Routing.
class Mover {
 public:
  Mover(const Network& network, std::uint64_t seed) : router_(network), random_(seed) {}

  /// Tries one move, and keeps it by the Metropolis rule. Returns whether it changed anything.
  bool move(Routing& routing, const Guide& guide, double temperature, SpliceLog* log);

 private:
  bool recreate(Ruin& ruin, double threshold, double pessimism);
  bool eject(Ruin& ruin, double threshold);

  Router router_;
  Random random_;
  std::vector<std::pair<float, int>> order_;
  std::vector<double> hopes_;
};

}  // namespace ndcl

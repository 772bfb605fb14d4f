#pragma once

#include <cstdint>
#include <vector>

#include "design/router.hpp"
#include "design/ruin.hpp"

namespace ndcl {

struct Climate {
  double temperature = 0;
  double urgency = 0;  ///< The share of the moves that is set aside for overloaded arcs.
};

/// Ruin-and-recreate moves on one Routing.
class Mover {
 public:
  /// The moves sweep over the network, from this share of the way on.
  Mover(const Network& network, std::uint64_t seed, double place) : router_(network), random_(seed), place_(place) {}

  /// Tries one move, and keeps it by the Metropolis rule. Returns whether it changed anything.
  bool move(Routing& routing, const Guide& guide, const Climate& climate, SpliceLog* log);

 private:
  bool recreate(Ruin& ruin, double threshold, double pessimism);
  bool eject(Ruin& ruin, double threshold);

  Router router_;
  Random random_;
  double place_;
  std::vector<std::pair<float, int>> order_;
  std::vector<double> hopes_;
};

}  // namespace ndcl

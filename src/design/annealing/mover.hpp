#pragma once

#include <cstdint>
#include <utility>
#include <vector>

#include "design/annealing/ruin.hpp"
#include "design/routing/router.hpp"

namespace ndcl {

/// Draws ruin-and-recreate moves on one routing, inserts what they remove, and accepts them by the Metropolis rule.
class Mover {
 public:
  /// The moves sweep over the network, from this share of the way on.
  Mover(Trial& trial, const MoveParameters& parameters, const Profile& profile, std::uint64_t seed, double place);

  /// Tries one move, which with the chance `urgency` is one for an overloaded link. Returns whether it changed
  /// anything.
  bool move(const Guide& guide, double temperature, double urgency, MoveLog* log);
  /// The same for a move that gives a single copy a new subpath, and so leaves the design nearly alone.
  bool reroute(const Guide& guide, double temperature, MoveLog* log);

 private:
  /// With the next place of the sweep.
  Ruin begin(const Guide& guide);
  const Move& draw(double urgency);
  bool recreate(const Ruin& ruin, double threshold, double pessimism);
  bool eject(Ruin& ruin, double threshold);

  Trial& trial_;
  const MoveParameters& parameters_;
  Router router_;
  Bundles bundles_;
  Random random_;
  double place_;
  std::vector<double> weights_;  ///< Of the kinds of move, for this profile.
  double total_weight_ = 0;
  const Move* relief_ = nullptr;
  std::vector<std::pair<float, int>> order_;
  std::vector<double> expected_costs_;
};

}  // namespace ndcl

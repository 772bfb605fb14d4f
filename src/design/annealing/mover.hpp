#pragma once

#include <cstdint>
#include <utility>
#include <vector>

#include "design/annealing/ruin.hpp"
#include "design/routing/router.hpp"
#include "runtime/deadline.hpp"
#include "runtime/statistics.hpp"

namespace ndcl {

/// Draws ruin-and-recreate moves on one routing, inserts what they remove, and accepts them by the Metropolis rule.
class Mover {
 public:
  /// The moves sweep over the network, from this share of the way on.
  Mover(Trial& trial, const MoveParameters& parameters, const Profile& profile, std::uint64_t seed, double place);

  /// Tries one move, which with the chance `urgency` is one for an overloaded link. Returns whether it changed
  /// anything.
  bool move(const Guide& guide, double temperature, double urgency, MoveLog* log);
  /// The same for a move that gives a single piece a new subpath, and so leaves the design nearly alone.
  bool reroute(const Guide& guide, double temperature, MoveLog* log);

  /// As a share of a coarse piece.
  void set_least_part(double share) { least_part_ = share; }
  void time_moves(const Deadline& clock) { clock_ = &clock; }
  /// A move succeeds if it changes a path. The gain is net of the moves that were kept although they cost more.
  void add_statistics(Statistics& statistics) const;

 private:
  /// Commits the trial or rolls it back, and counts the move that began at this time.
  bool settle(Activity& counts, double began, bool accepted, double threshold, MoveLog* log);
  [[nodiscard]] double now() const { return clock_ != nullptr ? clock_->seconds() : 0; }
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
  double least_part_ = 1;
  std::vector<double> weights_;  ///< Of the kinds of move, for this profile.
  double total_weight_ = 0;
  std::vector<Activity> counts_;  ///< By kind of move, and then for reroute().
  const Deadline* clock_ = nullptr;
  const Move* relief_ = nullptr;
  std::vector<std::pair<float, int>> order_;
  std::vector<double> expected_costs_;
};

}  // namespace ndcl

#pragma once

#include <cstdint>
#include <vector>

#include "design/annealing.hpp"
#include "engine/incumbent.hpp"

namespace ndcl {

/// The search for designs, in stages between which the relaxation moves on.
class DesignSearch {
 public:
  DesignSearch(const Network& network, const Digraphs& graphs, const Relaxation& relaxation, Incumbent& incumbent,
               const Options& options, const Deadline& deadline);

  /// Completes and repairs these paths or, if there are none, those of the relaxation's last pass.
  void repair_paths(Paths paths);

  /// These paths were good on a like instance, where they had this gap after this many moves.
  void favour(Paths paths, double gap, std::int64_t moves) { origin_ = Origin{std::move(paths), gap, moves}; }

  /// One stage. Its size is in moves if the run is planned by iterations, else in seconds.
  void improve(double size);

  [[nodiscard]] std::int64_t moves() const { return moves_; }
  /// Of the infeasible routings that the search has ended on, the one with the least overload.
  [[nodiscard]] const std::vector<Overload>& least_overloads() const { return overloads_; }

 private:
  struct Origin {
    Paths paths;
    double gap = 0;
    std::int64_t moves = 0;
  };

  /// A dive, and the chain that starts from it.
  struct Descent {
    std::vector<double> tilts{};  ///< The logarithm of a factor on each fixed cost; or none.
    double heat = 1;              ///< A factor on the first temperature.
    bool alone = false;           ///< The chain has all the lanes.
  };

  [[nodiscard]] Allowance allow(double size) const;
  [[nodiscard]] Guide guide_to(std::vector<double> design) const;
  [[nodiscard]] Paths construct(const std::vector<double>& design, Random& random) const;
  [[nodiscard]] Annealed from_dive(const Descent& descent, double size, Random& random) const;
  [[nodiscard]] Annealed from_elite(double size, Random& random) const;
  [[nodiscard]] Annealed from_origin(const Guide& guide, double size, Random& random) const;
  void breed(double size, int generations);
  void keep(Annealed result);
  void note(std::vector<Overload> overloads);

  const Network& network_;
  const Relaxation& relaxation_;
  Incumbent& incumbent_;
  const Deadline& deadline_;
  bool counted_;
  int lanes_;  ///< Chains side by side, or workers on one chain.
  Random random_;
  DistanceBounds bounds_;
  std::vector<Plan> elite_;  ///< Cheapest first.
  std::optional<Origin> origin_;
  std::vector<Overload> overloads_;
  std::int64_t moves_ = 0;
  double moves_per_second_;  ///< Of a stage, with its dives.
  double lane_seconds_ = 0;  ///< That the moves of this stage have taken.
  double heat_ = 1;          ///< The factor on all temperatures.
};

}  // namespace ndcl

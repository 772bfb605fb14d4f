#pragma once

#include <array>
#include <memory>
#include <vector>

#include "design/annealing/annealing.hpp"
#include "design/routing/move_log.hpp"
#include "design/routing/profile.hpp"

namespace ndcl {

/// What holds for the moves of one epoch.
struct Epoch {
  double temperature = 0;
  PenaltySchedule::Stage penalty{};
  double least_part = 0;
  bool reroutes = false;  ///< Whether each move gives a single piece a new subpath.
};

/// The workers that move one routing. Each moves its own replica for a short epoch, and logs what it accepts. Then
/// ReplicaMerge brings the replicas together.
class Crew {
 public:
  /// The routing must be complete. Of the setup it reads the workers, the seed and whether to time the moves.
  Crew(const Guide& guide, Routing routing, Penalty penalty, const Profile& profile, const ChainSetup& setup,
       const DesignParameters& parameters, const Budget& budget);
  ~Crew();

  void run_epoch(const Epoch& epoch);
  /// Brings the last epoch's moves together, and adds up the statistics. No epoch may follow.
  void disband();
  /// Keeps the routing if it is feasible and the cheapest so far.
  void record();

  /// The first worker's replica stands for all.
  [[nodiscard]] Routing& routing() const;
  [[nodiscard]] Penalty& penalty() const;
  [[nodiscard]] int faults() const { return routing().faults(); }
  [[nodiscard]] bool is_promising() const { return routing().cost() < result_.best.cost; }
  [[nodiscard]] ChainResult& result() { return result_; }

  /// A worker's moves in an epoch: enough to outweigh starting a task, and few enough to keep to the budget.
  static constexpr int shortest_epoch = 16;
  static constexpr int longest_epoch = 256;

 private:
  struct Worker;
  struct MovesLeft;

  void merge(int index);
  void work(int index, const Epoch& epoch, MovesLeft& left);

  const Guide& guide_;
  const Deadline& deadline_;
  int size_;
  bool shares_moves_;
  int epoch_moves_;  ///< Of each worker.
  std::vector<std::unique_ptr<Worker>> workers_;
  std::array<std::vector<const MoveLog*>, 2> logs_;
  int parity_ = 0;
  ChainResult result_;
};

}  // namespace ndcl

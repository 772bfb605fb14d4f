#pragma once

#include <map>
#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "cuts/cut.hpp"
#include "design/routing/router.hpp"
#include "design/routing/trial.hpp"
#include "runtime/budget.hpp"
#include "runtime/random.hpp"

namespace ndcl {

/// Routes pieces one at a time, each on its cheapest path given the others. The penalty must be linear.
class Repair {
 public:
  Repair(Routing& routing, Penalty& penalty, const Guide& guide, const RepairParameters& parameters, Random& random,
         const Deadline& deadline);

  /// Routes the pieces that have no path, largest first. False if the deadline passes.
  bool complete();
  /// The same on equal replicas of a routing without divisible demand, side by side. Each routes a few pieces and then
  /// adopts the others' paths, so a link may take more than any of them has seen.
  static void complete_together(std::span<Repair* const> replicas);

  /// Moves pieces off overloaded links, whose weight rises in each sweep, so that they displace others where they must.
  /// It goes on until the budget, which counts reroutes, is used. Without one, it gives up when the overloaded links
  /// stop getting fewer. Returns whether the routing is feasible.
  bool remove_overload(const std::optional<Budget>& budget = {});

 private:
  /// In the order in which they are to be routed.
  std::vector<PieceId> missing_pieces();
  /// Gives the piece its cheapest path. One that has a path keeps it, unless the new one is cheaper.
  bool reroute(PieceId piece, double heuristic_weight);
  /// Returns the number of users that it has rerouted.
  int relieve(LinkId link);
  void fade_weights();

  const Routing& routing_;
  LinearPenalty& penalty_;
  const Guide& guide_;
  const RepairParameters& parameters_;
  Random& random_;
  const Deadline& deadline_;
  Trial trial_;
  Router router_;
  std::map<LinkId, double> raised_;  ///< The links whose weight it has raised, each with its weight before that.
  std::vector<PieceId> users_;
};

/// Rounds a fractional design, then adds units wherever a pooled cover shows that capacity is missing.
ByVariable<double> round_design(const Network& network, const ByVariable<double>& fractional,
                                const std::vector<std::shared_ptr<const Cut>>& cuts);

/// In the user's units, largest first.
std::vector<Overload> overloads_of(const Routing& routing);

}  // namespace ndcl

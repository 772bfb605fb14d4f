#pragma once

#include <map>
#include <memory>
#include <optional>
#include <span>
#include <string>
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

  /// Routes the pieces that have no path, largest first. False if the deadline passes, or if no tree is found that
  /// suits all its pieces.
  bool complete();
  /// The same on equal replicas of a routing without divisible demand, side by side. Each routes a few pieces and then
  /// adopts the others' paths, so a link may take more than any of them has seen.
  static void complete_together(std::span<Repair* const> replicas);

  /// Moves pieces off overloaded links, whose weight rises in each sweep, so that they displace others where they must.
  /// Links that break a limit of the layout are closed in the same way, and those whose vehicles cannot return lose a
  /// unit. It goes on until the budget, which counts reroutes, is used. Without one, it gives up when the faults stop
  /// getting fewer. Returns whether the routing is feasible.
  bool remove_faults(const std::optional<Budget>& budget = {});

 private:
  /// In the order in which they are to be routed.
  std::vector<PieceId> missing_pieces();
  [[nodiscard]] InsertionRule rule_for(double heuristic_weight, double part) const;
  /// Gives a piece without a path its cheapest one.
  bool route(PieceId piece);
  /// Removes the path of one of the link's users, or a subtree with it.
  void remove(PieceId piece, LinkId link);
  /// Fills the trial's removals, and commits it if that saves anything.
  void refill(const InsertionRule& rule);
  [[nodiscard]] double draw_growth();
  /// Each returns the number of users that it has rerouted.
  int relieve(LinkId link);
  int unbuild(LinkId link);
  int rebalance();
  void fade_weights();

  const Routing& routing_;
  Penalty& penalty_;
  const Guide& guide_;
  const RepairParameters& parameters_;
  Random& random_;
  const Deadline& deadline_;
  Trial trial_;
  Router router_;
  std::map<LinkId, double> raised_;  ///< The links whose weight it has raised, each with its weight before that.
  std::vector<PieceId> users_;
  std::int64_t evictions_ = 0;
};

/// Rounds a fractional design, then adds units wherever a pooled cover shows that capacity is missing.
ByVariable<double> round_design(const Network& network, const ByVariable<double>& fractional,
                                const std::vector<std::shared_ptr<const Cut>>& cuts);

/// Why a routing is no design, in the user's terms.
struct Faults {
  /// Missing paths are blamed on their trees only if `is_finished`.
  static Faults of(const Routing& routing, bool is_finished = false);

  [[nodiscard]] bool empty() const { return overloads.empty() && broken_rules.empty(); }
  /// Of two routings, the one with the lower came closer.
  [[nodiscard]] std::pair<std::size_t, double> size() const;

  std::vector<Overload> overloads{};  ///< Largest first.
  std::vector<std::string> broken_rules{};
};

}  // namespace ndcl

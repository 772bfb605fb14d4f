#pragma once

#include <functional>
#include <optional>

#include "bound/relaxation/relaxation.hpp"
#include "design/annealing/annealing.hpp"

namespace ndcl {

class Heuristic;

/// What one run of a heuristic is given.
struct Turn {
  Budget budget;    ///< If it is counted, in moves.
  int workers = 1;  ///< Those that it has to itself, of all that share the search.
  /// For a child of two elite designs: by link, the logarithm of a factor on its fixed cost. Otherwise it is empty.
  ByLink<double> heritage{};
  /// For a finish: the heuristic that has had the round's only chain, if one has.
  const Heuristic* follows = nullptr;
  bool is_only_chain = false;  ///< Of its round.
};

/// A design that was good on a like instance, where it had this gap after this many moves.
struct EarlierRun {
  Pieces pieces;
  double gap = 0;
  std::int64_t moves = 0;
  ByVariable<std::int64_t> units{};  ///< As a plan has them.
};

/// What all heuristics work from: the relaxation, and how the search stands. Paths are those of the searched network.
struct Search {
  [[nodiscard]] const Network& network() const { return searched.network(); }
  /// Whether each link is plain, and pays for one unit at most.
  [[nodiscard]] bool has_hard_capacities() const;
  /// It pays only where loads come in like pieces, in many, or in many for each site.
  [[nodiscard]] bool suits_augmented_lagrangian() const;
  /// How much of a chain's work the flow program can take over, from 0 to 1: that of fitting divisible demand into
  /// hard capacities that are not idle.
  [[nodiscard]] double programmed_share() const;

  /// With the root's flows and shadow prices.
  [[nodiscard]] Guide guide_to(ByVariable<double> design) const;
  /// Gives each piece its cheapest path in turn, with overload at `weight` base weights. The deadline may leave some
  /// without. Several workers may overload a link whatever the weight.
  [[nodiscard]] Routing route_greedily(ByVariable<double> design, double weight, int most_workers,
                                       Random& random) const;
  /// The usual chain for this turn. A heuristic changes only what is its own.
  [[nodiscard]] ChainSetup chain_for(const Turn& turn, Random& random) const;
  /// Anneals the best design from this multiple of that chain's last temperature down, on the true costs.
  ChainResult rework_best(PenaltyMode mode, double temperature, const Turn& turn, Random& random) const;

  const Relaxation& relaxation;
  const Digraphs& graphs;
  const SearchNetwork& searched;
  const DesignParameters& parameters;
  const Deadline& deadline;
  int workers = 1;
  bool times_moves = false;
  std::function<void(const Plan&)> report{};  ///< Shows a plan to the incumbent before its turn has ended.

  Pieces start{};  ///< The user's, until it has been repaired.
  ByVariable<std::int64_t> start_units{};
  std::optional<EarlierRun> earlier{};
  Plan best{};
  Profile profile{};  ///< Of `best`.
  std::int64_t moves = 0;

  // These are for the round.
  Domain promising = searched.network().domain;  ///< What a design that is cheaper than the best can use.
  double gap = 1;
  bool is_gap_settled = false;  ///< On the clock, the bound is still catching up before the last round.
  double round_moves = 0;       ///< That the budget is good for.
  double moves_per_link = 0;    ///< The same for each open link.
};

}  // namespace ndcl

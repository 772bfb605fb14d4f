#pragma once

#include <cstdint>
#include <vector>

#include "bound/relaxation/subgradient.hpp"
#include "design/beliefs/corridor.hpp"
#include "design/beliefs/link_factor.hpp"
#include "design/routing/plan.hpp"
#include "runtime/budget.hpp"
#include "runtime/parallel.hpp"

namespace ndcl {

/// Reinforced belief propagation, which rounds the whole design at once.
///
/// Each piece has a belief in each arc of its corridor. Pieces tell the links what they gain by them, and links answer
/// with prices. Unlike a multiplier, a price leaves out the piece's own gain, so it sees that pieces and links come
/// whole. Reinforcement makes a piece's likely arcs ever cheaper for it, until it is sure of one path.
///
/// No route may have a limit, and each link must be plain and pay for one unit at most.
/// All costs in here are multiples of the hop cost: what the relaxation pays for one piece on one arc, on average.
class BeliefPropagation {
 public:
  /// The arcs of a piece's path in the relaxation, on average.
  static double mean_hops(const DualState& state);

  /// The relaxation gives the scale of the costs, and favours its own links. The `factors` are on the fixed costs.
  /// The paths are those of `searched`, which may be the relaxation's network reversed.
  BeliefPropagation(const Network& searched, const Subgradient& relaxation, const Digraphs& graphs,
                    const ByLink<double>& factors, const BeliefParameters& parameters, std::uint64_t seed);

  /// The budget counts iterations. The paths may overload a few links, and if time is short some may be missing.
  Pieces run(const Budget& budget);
  /// The probability that the link is built.
  [[nodiscard]] double open(LinkId link) const { return links_[link].open; }
  /// What a further unit of load would cost the link's users, in the instance's own units.
  [[nodiscard]] double congestion_price(LinkId link) const;

 private:
  struct LinkState {
    double fixed_cost = 0;
    double routing_cost = 0;  ///< For a mean demand.
    double capacity = 0;      ///< In mean demands.
    int room = 0;             ///< In places; 0 if the link is of no use.
    double open = 0.5;
    double multiplier = 0;   ///< On the load that the beliefs add up to. Prices alone leave too much overload.
    double usual_price = 0;  ///< Of its users.
  };
  /// What changes with the share of the budget that is used.
  struct Stage {
    double temperature = 0;
    double largest_log_odds = 0;
    double doubt = 0;
    double spread = 0;
  };
  struct Scratch {
    Scratch(const Network& network, const BeliefParameters& parameters) : search(network, parameters) {}
    CorridorSearch search;
    LinkFactor factor;
    std::vector<LinkFactor::Piece> pieces;
    std::vector<double> sums;
    std::vector<float> weights;
  };

  [[nodiscard]] Stage stage_at(double used) const;
  void estimate_distances(const Deadline& deadline);
  void renew_corridors(int first, int stride, const Budget& budget);
  void list_passages();
  /// Returns the spread: belief * (1 - belief), summed over the passages, for each hop of a piece.
  double iterate(const Stage& stage);
  /// Returns that sum for the one piece.
  double update_piece(Corridor& corridor, const Stage& stage, Scratch& scratch) const;
  void update_link(LinkId link, const Stage& stage, Scratch& scratch);

  const Network& network_;
  const Digraphs& graphs_;
  const BeliefParameters& parameters_;
  std::uint64_t seed_;
  double hops_;
  double hop_cost_;
  int mean_places_;  ///< Those that a mean demand takes on a link.
  Pieces pieces_;    ///< The coarse ones, without paths.
  ByPiece<Corridor> corridors_;
  ByLink<LinkState> links_;
  CorridorCosts costs_;
  Distances estimates_;
  std::vector<Corridor::Passage*> passages_;  ///< By link.
  std::vector<int> first_passages_;
  PerThread<Scratch> scratch_;
  std::vector<double> parts_;
};

}  // namespace ndcl

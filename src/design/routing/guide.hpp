#pragma once

#include <map>
#include <span>
#include <vector>

#include "cuts/fractional_point.hpp"
#include "design/parameters.hpp"
#include "design/routing/routing.hpp"
#include "design/routing/search_network.hpp"
#include "runtime/random.hpp"

namespace ndcl {

/// What the search takes from the relaxation: which links are worth building, and for whom.
class Guide {
 public:
  /// An arc whose link a route may open.
  struct Candidate {
    OutArc out{};
    float fixed_cost = 0;
    float discount = 0;         ///< The share of the fixed cost that the fractional design has paid.
    float least_unit_cost = 0;  ///< Of this candidate and those after it.

    [[nodiscard]] float least_charge() const { return fixed_cost * (1 - discount); }
  };

  /// The links that `promising` has closed are neither offered nor in the core.
  Guide(FractionalPoint point, ByLink<double> shadow_prices, const SearchNetwork& searched, const Domain& promising,
        const GuideParameters& parameters);

  [[nodiscard]] const Network& network() const { return searched_.network(); }
  [[nodiscard]] const SearchNetwork& searched() const { return searched_; }
  [[nodiscard]] const FractionalPoint& point() const { return point_; }
  /// What the relaxation charges for a unit of load on the link.
  [[nodiscard]] double shadow_price(LinkId link) const { return shadow_prices_[link]; }
  [[nodiscard]] const DistanceBounds& bounds() const { return searched_.bounds(); }
  /// A node's arcs in the domain, by their least charge: all of them, or those of the core.
  [[nodiscard]] std::span<const Candidate> candidates(NodeId node, bool all) const {
    const Candidates& list = all ? all_ : core_;
    return {list.items.data() + list.first[node.number()], list.items.data() + list.first[node.number() + 1]};
  }
  [[nodiscard]] bool has_fan(NodeId node) const { return !trunks_.empty() && trunks_.contains(node); }
  /// Of a fan's arcs, those to other large nodes, to the target, and to the nodes just before it. False if none
  /// of them brings this demand to the target within two arcs.
  bool pick_from_fan(NodeId node, NodeId target, Load demand, std::vector<Candidate>& picked) const;
  /// The domain's arcs in the order of their tails, each as often as it deserves to be offered.
  [[nodiscard]] const std::vector<ArcId>& offers() const { return offers_; }
  /// An arc that is drawn as an offer is but also in proportion to its fixed cost.
  [[nodiscard]] ArcId costly_arc(Random& random) const;
  /// The least that it costs to open a link from the node, with this share of the discounts.
  [[nodiscard]] float toll(NodeId node, float discount) const {
    return tolls_[node].whole - discount * tolls_[node].rebate;
  }

 private:
  struct Candidates {
    std::vector<int> first{0};
    std::vector<Candidate> items;
  };

  struct Toll {
    float whole = 0;
    float rebate = 0;
  };

  void list_trunks();

  FractionalPoint point_;
  ByLink<double> shadow_prices_;
  const SearchNetwork& searched_;
  Candidates all_;
  Candidates core_;
  std::vector<ArcId> offers_;
  std::vector<double> offered_costs_;  ///< The running sum of the offers' fixed costs.
  ByNode<Toll> tolls_;
  std::map<NodeId, std::vector<Candidate>> trunks_;  ///< For each fan, the arcs to other large nodes.
  ByArc<int> places_;                                ///< In `all_`, if there is a fan.
};

}  // namespace ndcl

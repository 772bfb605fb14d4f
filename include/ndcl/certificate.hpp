#pragma once

#include <compare>
#include <cstdint>
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "ndcl/instance.hpp"

// Nodes, arcs and commodities are indices into the instance. The index of a two-way arc stands for its direction from
// tail to head. The other directions are numbered on from the instance's last arc, in the same order.
// Hubs and optional demand add nodes and arcs after the instance's own; docs/certificates.md says which.
// docs/inequalities.md has the formulas.
namespace ndcl {

/// A cover or flow cover: mixed-integer rounding of the capacity across the border of a node set.
struct CutsetDerivation {
  std::vector<int> nodes{};
  bool reversed = false;           ///< Read every arc and commodity backwards.
  std::vector<int> commodities{};  ///< Each must leave the set.
  Load divisor = 1;
  std::vector<int> flow_arcs{};  ///< Border arcs, in either direction, whose term holds their flow.
  std::vector<int> full_arcs{};  ///< Leaving arcs whose units are counted down from the most.
  bool both_ways = false;        ///< The commodities may also enter the set, and every border arc counts as leaving.
};

struct ThreePartitionDerivation {
  std::vector<int> first_nodes{};
  std::vector<int> second_nodes{};
  int type = 1;                    ///< 1 to 4. Types 3 and 4 are 1 and 2 with everything reversed.
  bool split = false;              ///< Supply inside a part arrives on extra arcs instead of being netted.
  std::vector<int> commodities{};  ///< Each must end in one of the two parts.
  std::vector<int> cover{};
  std::vector<int> flow_arcs{};  ///< Arcs outside the cover whose min or max takes the branch with the flow.
};

struct IncompatibleDerivation {
  struct Choice {
    int commodity = 0;
    int arc = -1;  ///< -1: the commodity only takes up capacity.
  };
  struct Price {
    int arc = 0;
    std::int64_t numerator = 0;
  };
  std::vector<Choice> choices{};
  std::vector<Price> prices{};
  std::int64_t denominator = 1;
};

/// The sum of some rounded covers, rounded again. Their node sets part the network in three or more.
struct PartitionDerivation {
  struct NodeSet {
    std::vector<int> nodes{};
    bool reversed = false;  ///< What enters the set counts as leaving it.
  };
  /// The arcs that leave any of the sets carry the commodities that leave any, in multiples of the divisor.
  struct Cover {
    std::vector<NodeSet> sets{};
    Load divisor = 1;
  };
  std::vector<Cover> covers{};
  std::vector<int> full_arcs{};  ///< For each of these, the sum also holds "at most its most units".
  Load divisor = 1;
};

/// The built arcs between the parts of a partition must join the two ends of every commodity.
struct ForestDerivation {
  std::vector<std::vector<int>> parts{};  ///< Of nodes. Those in none of them are one more part.
};

/// The built arcs must hold a tree from the root to all terminals, which crosses each arc in one direction only.
struct ArborescenceDerivation {
  static constexpr Load most_height = 100'000'000'000;
  struct Height {
    int node = 0;
    Load height = 0;
  };
  struct Terminal {
    int node = 0;
    std::vector<Height> heights{};  ///< 0 for the nodes that are not listed.
  };
  int root = 0;
  std::vector<Terminal> terminals{};
};

/// One limit of the layout: at most so many of a set of arcs have a unit built.
struct LayoutDerivation {
  enum class Kind : std::uint8_t { max_arcs, group, crossing };

  Kind kind = Kind::max_arcs;
  int index = 0;   ///< Of the node, the group, or one of two arcs that cross.
  int other = -1;  ///< The second of those arcs.

  friend std::strong_ordering operator<=>(const LayoutDerivation&, const LayoutDerivation&) = default;
};

/// A routing tree takes only one of these arcs, which all leave one node, or all enter it if the tree is from an
/// origin.
struct ForkDerivation {
  struct Choice {
    int commodity = 0;  ///< Of that tree.
    int arc = 0;
  };
  std::vector<Choice> choices{};
};

/// All commodities are in one tree, so at most one of the node's one-way arcs towards its root needs a unit.
struct SingleTreeDerivation {
  int node = 0;
};

/// No fewer units of a returning fleet leave a node than arrive there.
struct BalanceDerivation {
  std::string fleet{};
  int node = 0;  ///< One of the instance's own.
};

/// The units of an arc hold its load in the second measure. On a duplex arc, that is the load of this one direction.
struct SecondCapacityDerivation {
  int arc = 0;
};

using Derivation = std::variant<CutsetDerivation, ThreePartitionDerivation, IncompatibleDerivation, PartitionDerivation,
                                ForestDerivation, ArborescenceDerivation, LayoutDerivation, ForkDerivation,
                                SingleTreeDerivation, BalanceDerivation, SecondCapacityDerivation>;

/// An arc's knapsack is solved on at most this many cells of capacity. It is part of what a certificate means.
inline constexpr Load knapsack_cells = 16384;
/// A bound counts on so many partial routes at most, in the search for a protected commodity's two routes within its
/// limits. That too is part of what a certificate means.
inline constexpr std::int64_t pair_search_routes = 500;

/// Lagrangian multipliers from which a bound can be recomputed without the optimiser.
struct Certificate {
  struct LinkPrice {
    int arc = 0;
    int commodity = 0;
    double price = 0;
  };
  struct PricedCut {
    Derivation derivation;
    double price = 0;
  };
  /// Parts the designs into those with at most `units` of the arc, and those with more.
  struct Split {
    int arc = 0;
    std::int64_t units = 0;
    /// If there is one, `units` counts its copies on the arc instead. With more of them there, fewer are left for the
    /// other arcs out of the same node.
    int commodity = -1;
    /// On an arc that is not plain, `units` counts those of this size. Without one, it is 1 if any unit is built.
    int size = -1;
  };
  /// Multipliers for the designs that the splits above it leave.
  struct Leaf {
    std::vector<double> capacity_prices{};
    std::vector<LinkPrice> link_prices{};
    std::vector<double> cut_prices{};  ///< One for each of the tree's cuts, then for each split above on a commodity.
  };
  /// Closes arcs for a node of the tree and all below it. The prices bound the designs there that use any of them.
  struct Fixing {
    int node = 0;
    std::vector<int> arcs{};
    Leaf prices{};
  };
  struct Tree {
    std::vector<Derivation> cuts{};
    std::vector<std::variant<Split, Leaf>> nodes{};  ///< Each split, then all of its lower side, then its upper side.
    std::vector<Fixing> fixings{};                   ///< In the order of their nodes.
    bool closes_arcs = false;  ///< Whether its prices count on paths avoiding closed arcs, as a file of version 3 may.
  };

  std::string instance{};               ///< The fingerprint of the instance.
  std::optional<double> lower_bound{};  ///< The claim; none claims that the instance is infeasible.
  std::vector<double> capacity_prices{};
  std::vector<LinkPrice> link_prices{};
  std::vector<PricedCut> cuts{};
  Tree tree{};  ///< If it has nodes, its lowest leaf is a bound too.
};

struct CertificateReport {
  std::optional<std::string> refusal{};  ///< Why the certificate does not hold; none if it does.
  double proven_bound = 0;               ///< Infinite if the instance is proved infeasible.
};

/// A digest of the model's numbers. It catches mix-ups; no proof rests on it.
std::string fingerprint(const Instance& instance);

/// Rebuilds every cut from its derivation and recomputes the bound, sharing no code with the optimiser.
CertificateReport check_certificate(const Instance& instance, const Certificate& certificate);

}  // namespace ndcl

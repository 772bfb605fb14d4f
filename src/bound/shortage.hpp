#pragma once

#include <optional>
#include <string>
#include <vector>

#include "bound/relaxation/relaxation.hpp"

namespace ndcl {

/// A set of nodes whose border cannot carry the demand that must cross it.
struct Shortage {
  std::vector<NodeId> nodes;
  bool entering = false;   ///< The demand must enter the set; otherwise leave it.
  bool both_ways = false;  ///< The demand that enters and the demand that leaves count together.
  std::vector<ArcId> arcs;
  std::vector<CommodityId> commodities;
  Load demand = 0;
  Load capacity = 0;
};

struct Infeasibility {
  std::string reason;
  Certificate proof;
};

std::optional<Shortage> find_short_node(const Network& network);

/// Tries single nodes, the sets of the pooled cuts, balls under the relaxation's prices, which diverge on such a
/// border, and minimum cuts. Its work is bounded, so it may miss one.
std::optional<Shortage> find_shortage(const Network& network, const Digraphs& graphs, const Relaxation& relaxation,
                                      const Deadline& deadline);

/// In the user's ids and units.
std::string explain(const Network& network, const Shortage& shortage);
/// For an instance that the bound has proved infeasible, where no one border is to blame. It names the rules whose
/// rows are in the pool.
std::string explain_bottlenecks(const Network& network, const Relaxation& relaxation);

/// Prices on the border that lift the bound above what any design could cost. None if round-off would hide it.
std::optional<Certificate> certify(const Network& network, const Shortage& shortage);

}  // namespace ndcl

#pragma once

#include <map>
#include <set>
#include <span>
#include <vector>

#include "what_if/local/kept_design.hpp"

namespace ndcl {

/// A scenario's routes in the making. It holds only those that are not the base's.
class DraftDesign {
 public:
  /// The base's routes, with the scenario's counts. They need not be feasible. Both arguments must outlive it.
  DraftDesign(const KeptDesign& base, const Edit& changes);

  [[nodiscard]] std::span<const Route> routes(int commodity) const;
  /// One more than the route has arcs.
  [[nodiscard]] std::vector<int> nodes_of(const Route& route) const;
  /// The commodities that may begin, end or pass at these nodes, in order.
  [[nodiscard]] std::vector<int> visitors(std::span<const int> nodes) const;
  [[nodiscard]] std::vector<int> arcs_at(int node) const;
  /// Of the route's arcs, and of the nodes between them.
  [[nodiscard]] Exact time_of(std::span<const int> arcs, std::span<const int> nodes) const;

  /// The arcs that the scenario changes, those at a node that it changes, and those whose load has changed since.
  [[nodiscard]] const std::set<int>& disturbed_arcs() const { return disturbed_; }

  /// Cycles are cut out, and equal routes merged.
  void set_routes(int commodity, std::span<const Route> given);
  /// Without the open arcs.
  [[nodiscard]] Design whole() const;

  const KeptDesign& kept;
  const Edit& edit;
  /// With vehicles, the routes do not tell the units. These are then those of the last search, on the whole network.
  std::optional<std::vector<OpenArc>> units;

 private:
  std::map<int, std::vector<Route>> amended_;
  std::multimap<int, int> added_arcs_;  ///< By node.
  std::set<int> disturbed_;
};

}  // namespace ndcl

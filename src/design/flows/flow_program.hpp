#pragma once

#include <cstdint>
#include <memory>
#include <vector>

#include "design/routing/routing.hpp"
#include "design/routing/search_network.hpp"
#include "graph/shortest_paths.hpp"
#include "runtime/budget.hpp"

class ClpSimplex;

namespace ndcl {

/// The cheapest flows of the divisible commodities on what a routing has built: a linear program with a column for each
/// path, which Clp solves while shortest paths under its prices add columns. All other commodities keep their paths.
///
/// The routing need not be feasible. Overload has a prohibitive price, and if there is any, closed links may open as
/// the last resort.
class FlowProgram {
 public:
  /// The routing must be complete. The budget counts pivots.
  FlowProgram(const Routing& routing, const SearchNetwork& searched, const Budget& budget);
  ~FlowProgram();
  FlowProgram(const FlowProgram&) = delete;
  FlowProgram& operator=(const FlowProgram&) = delete;

  /// False if the budget has ended first. The flows are then the best so far.
  bool solve();
  /// The flows in whole copies. A few copies may be left without a path, and a few links may be overloaded.
  Pieces round();

 private:
  void add_links();
  /// Makes the routing's flows the solver's first point, and each commodity's largest piece a part of its first basis.
  void set_start();
  /// Hands the columns that have been added to the solver.
  void flush();
  /// Adds the paths whose reduced cost is negative. Returns whether there were any.
  bool price();
  bool optimise();
  /// In copies.
  [[nodiscard]] double flow(int column) const;

  const Routing& routing_;
  const Network& network_;
  const Digraph& backwards_;
  const Budget& budget_;
  std::unique_ptr<ClpSimplex> solver_;
  ShortestPaths<ListedLength> paths_;
  double cost_unit_ = 1;          ///< The solver's costs are multiples of this, and its loads of the mean piece.
  ByArc<double> rates_;           ///< In the solver's units; `unreachable` if the arc may not be used.
  ByArc<int> capacity_rows_;      ///< Negative if it cannot run out.
  ByCommodity<int> demand_rows_;  ///< Negative unless it is divisible.
  int overload_columns_ = 0;      ///< They come first, one for each capacity row.
  std::vector<Piece> columns_;    ///< The other ones.
  std::vector<double> lengths_;
  std::int64_t pivots_ = 0;
};

}  // namespace ndcl

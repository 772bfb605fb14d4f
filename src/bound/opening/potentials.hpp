#pragma once

#include <array>
#include <vector>

#include "bound/relaxation/subgradient.hpp"
#include "graph/shortest_paths.hpp"
#include "runtime/parallel.hpp"

namespace ndcl {

/// One commodity's part of the dual, with node potentials in place of a shortest path.
struct CommodityDual {
  struct Price {
    ArcId arc{};
    double price = 0;
  };

  CommodityId commodity{};
  /// Whether its cuts are priced from its origin, and whether from its destination.
  std::array<bool, 2> grows{};
  /// No arc is shorter than the potential's rise over it. Empty if all are zero.
  ByNode<double> potentials{};
  std::vector<Price> prices{};  ///< Its w. An arc may be listed more than once.
};

/// Finds the potentials that go with the centre's w, where alpha is zero. The relaxation must have had an exact pass.
class Potentials {
 public:
  Potentials(const Subgradient& relaxation, const Digraphs& graphs) : relaxation_(relaxation), graphs_(graphs) {}

  /// With this share of each w and, if it is to be measured, with room for the potentials unless they are all zero.
  [[nodiscard]] CommodityDual prepare(CommodityId id, double kept, bool is_measured = true) const;
  /// Fills in the potentials, and returns the work in rough nanoseconds. Threads may call it side by side.
  double measure(CommodityDual& dual);

 private:
  /// A commodity's lengths in one direction of search.
  struct Length {
    double operator()(int position, NodeId /*tail*/, NodeId head) const {
      if (largest_demands[position] < demand || !reach.has(head)) return unreachable;
      return static_cast<double>(demand) * rates[position] + prices[position];
    }
    std::vector<double> rates{};
    std::vector<Load> largest_demands{};
    std::vector<double> prices{};  ///< All 0 between searches.
    Load demand = 0;
    Reach::Own reach{};
  };

  struct Search {
    Search(const Network& network, const Digraph& graph);
    ShortestPaths<Length> paths;
  };

  double add_distances(CommodityDual& dual, bool reversed, double share);

  const Subgradient& relaxation_;
  const Digraphs& graphs_;
  std::array<PerThread<Search>, 2> searches_;  ///< Forwards and backwards.
};

}  // namespace ndcl

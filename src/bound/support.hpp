#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "graph/network.hpp"
#include "runtime/parallel.hpp"

namespace ndcl {

/// The arc-commodity pairs that matter to the relaxation: those with a multiplier, recent flow or a cut's term.
///
/// Each pair has a slot. Slots are grouped by arc, so that the per-arc step runs over plain arrays. Each commodity
/// also lists its pairs as a small graph in topological order, in which a shortest path takes one sweep.
class Support {
 public:
  explicit Support(const Network& network);

  [[nodiscard]] int size() const { return static_cast<int>(commodity_.size()); }
  /// The slots of an arc run from first(arc) to first(arc + 1).
  [[nodiscard]] int first(int arc) const { return first_[arc]; }
  [[nodiscard]] int commodity(int slot) const { return commodity_[slot]; }
  /// The pair must have a slot.
  [[nodiscard]] int slot(int arc, int commodity) const;

  struct Pair {
    int arc = 0;
    int slot = -1;
    int from = 0;  ///< Node numbers within the commodity's own graph, where the origin is 0.
    int to = 0;
  };
  [[nodiscard]] std::span<const Pair> pairs(int commodity) const { return graphs_[commodity].pairs; }

  /// Adds the pairs of `arcs`, and drops other pairs whose slot is not marked in `keep`.
  /// Different commodities may be revised in parallel. Nothing else may be called before renumber().
  void revise(int commodity, std::span<const int> arcs, const std::vector<std::uint8_t>& keep);

  /// Gives every pair a new slot. Fills `previous` with each one's old slot, or -1.
  void renumber(std::vector<int>& previous);

  /// The sum of count * (shortest path within the support) over these commodities. Marks the paths' slots in `used`.
  double route(std::span<const int> commodities, const std::vector<double>& lengths, std::vector<std::uint8_t>& used);

 private:
  struct Graph {
    std::vector<Pair> pairs;
    int reachable = 0;  ///< The pairs after this many cannot be reached from the origin.
    int nodes = 0;
    int destination = 0;
  };

  struct Scratch {
    explicit Scratch(const Network& network);
    std::vector<int> arc_mark;    ///< By arc; all 0 between calls.
    std::vector<int> first_pair;  ///< By node; all -1 between calls.
    std::vector<int> rank;        ///< By node; all -1 between calls.
    std::vector<int> next_pair;
    std::vector<std::pair<int, int>> stack;
    std::vector<int> finished;
    std::vector<Pair> sorted;
    std::vector<double> length;
    std::vector<double> distance;
    std::vector<int> arrival;
  };

  void sort_topologically(int commodity, Scratch& scratch);

  const Network& network_;
  std::vector<Graph> graphs_;
  std::vector<int> first_;
  std::vector<int> commodity_;
  PerThread<Scratch> scratch_;
};

}  // namespace ndcl

#pragma once

#include <cstdint>
#include <vector>

#include "graph/buckets.hpp"
#include "ndcl/instance.hpp"

namespace ndcl {

struct NetworkArc {
  int tail = 0;
  int head = 0;
  double fixed_cost = 0;
  double unit_cost = 0;  ///< Per unit of scaled load.
  Load capacity = 0;
  std::int64_t units = 0;
  Load width = 0;      ///< capacity * units
  bool useful = true;  ///< False if no simple route can use it.

  /// The cost per unit of load when the arc is full.
  [[nodiscard]] double full_rate() const {
    return unit_cost + fixed_cost / static_cast<double>(capacity > 0 ? capacity : 1);
  }
};

struct NetworkCommodity {
  int origin = 0;
  int destination = 0;
  Load demand = 0;
  int count = 0;  ///< 0 if it needs no route.
};

/// An instance as the engine sees it: scaled loads and adjacency lists, under the instance's own indices.
struct Network {
  explicit Network(const Instance& source);

  [[nodiscard]] int arc_count() const { return static_cast<int>(arcs.size()); }
  [[nodiscard]] int commodity_count() const { return static_cast<int>(commodities.size()); }
  /// For messages: the width before it is rounded to the load step.
  [[nodiscard]] Load stated_width(int arc) const {
    return instance.arcs()[arc].max_units == 1 ? instance.scaled_capacity(arc) : arcs[arc].width;
  }

  const Instance& instance;
  int node_count;
  std::vector<NetworkArc> arcs;
  std::vector<NetworkCommodity> commodities;
  Buckets leaving;  ///< Arcs by node, useful or not.
  Buckets entering;
  Buckets starting;  ///< Commodities that need a route, by node.
  Buckets ending;
  std::int64_t copies = 0;
  double mean_demand = 1;
  bool equal_demands = true;
};

}  // namespace ndcl

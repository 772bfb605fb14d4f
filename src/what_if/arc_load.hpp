#pragma once

#include <vector>

#include "model/numbers/decimal.hpp"
#include "ndcl/instance.hpp"

namespace ndcl {

/// The scaled load on an arc, by direction.
struct ArcLoad {
  void add(bool is_backwards, Wide load) { (is_backwards ? backwards : forwards) += load; }
  [[nodiscard]] Wide total() const { return forwards + backwards; }

  Wide forwards = 0;
  Wide backwards = 0;
};

/// Calls visit(arc, is_backwards) along a path. The path may come from a scenario in which an arc was two-way that is
/// one-way here, so it is the walk alone that tells the direction.
template <class Visit>
void walk_path(const Instance& instance, int commodity, const std::vector<int>& path, const Visit& visit) {
  int node = instance.commodities()[commodity].origin;
  for (const int index : path) {
    const Arc& arc = instance.arcs()[index];
    const bool is_backwards = arc.tail != node;
    node = is_backwards ? arc.tail : arc.head;
    visit(index, is_backwards);
  }
}

}  // namespace ndcl

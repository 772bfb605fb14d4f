#pragma once

#include <vector>

#include "ndcl/instance.hpp"

// An arc's sizes, whether it lists them or is its own only size.
namespace ndcl {

inline std::vector<Size> sizes_of(const Arc& arc) { return arc.sizes ? *arc.sizes : std::vector{arc.size(0)}; }

inline void set_size(Arc& arc, int index, Size size) {
  if (arc.sizes) {
    (*arc.sizes)[index] = std::move(size);
    return;
  }
  arc.capacity = size.capacity;
  arc.fixed_cost = size.fixed_cost;
  arc.max_units = size.max_units;
  arc.second_capacity = size.second_capacity;
  arc.returning_fleet = std::move(size.returning_fleet);
}

/// Gives the arc a list if it has none, with its own size first.
inline std::vector<Size>& list_sizes(Arc& arc) {
  if (arc.sizes) return *arc.sizes;
  const Size own = arc.size(0);
  set_size(arc, 0, {});
  return arc.sizes.emplace(1, own);
}

/// The indices of those that may have a unit.
inline std::vector<int> buildable_sizes(const Arc& arc) {
  std::vector<int> sizes;
  for (int index = 0; index < arc.size_count(); ++index) {
    if (arc.size(index).max_units > 0) sizes.push_back(index);
  }
  return sizes;
}

inline bool can_be_built(const Arc& arc) { return arc.sizes ? !buildable_sizes(arc).empty() : arc.max_units > 0; }

inline bool is_closed(const Arc& arc) { return arc.existing_capacity == 0 && !can_be_built(arc); }

}  // namespace ndcl

#pragma once

#include <string>
#include <vector>

#include "ndcl/instance.hpp"

namespace ndcl {

/// Makes each size id a fleet, as ReadOptions::returning asks.
inline void name_fleets(std::vector<Arc>& arcs) {
  for (Arc& arc : arcs) {
    if (!arc.sizes) arc.returning_fleet = arc.size(0).id;
    for (int index = 0; arc.sizes && index < arc.size_count(); ++index) {
      Size& size = (*arc.sizes)[index];
      size.returning_fleet = size.id.empty() ? std::to_string(index + 1) : size.id;
    }
  }
}

}  // namespace ndcl

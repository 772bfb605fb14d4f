#pragma once

#include <algorithm>
#include <map>
#include <vector>

#include "model/numbers/decimal.hpp"
#include "ndcl/instance.hpp"
#include "ndcl/solution.hpp"

namespace ndcl {

/// How many copies of a commodity take each path.
using Spread = std::map<std::vector<int>, std::int64_t>;

/// By commodity.
inline std::vector<Spread> spreads(const Instance& instance, const Design& design) {
  std::vector<Spread> all(instance.commodities().size());
  for (const Route& route : design.routes) {
    if (!route.arcs.empty()) all[route.commodity][route.arcs] += route.count;
  }
  return all;
}

inline std::int64_t copies_in(const Spread& spread) {
  std::int64_t copies = 0;
  for (const auto& [path, count] : spread) copies += count;
  return copies;
}

/// A design of `source` for the counts of `here`: each route keeps its share of its commodity's copies. Where there
/// are fewer copies, no route gains any, and no more are unserved.
inline Design with_counts_of(const Instance& here, const Instance& source, Design design) {
  std::vector<Wide> routed(std::min(here.commodities().size(), source.commodities().size()));
  for (Route& route : design.routes) {
    if (route.commodity < 0 || route.commodity >= std::ssize(routed)) continue;
    const std::int64_t before = source.commodities()[route.commodity].count;
    const std::int64_t after = here.commodities()[route.commodity].count;
    if (before == after || before == 0) continue;
    const Wide first = routed[route.commodity];
    const Wide last = routed[route.commodity] = std::clamp<Wide>(first + route.count, first, before);
    route.count = static_cast<std::int64_t>(last * after / before - first * after / before);
  }
  std::erase_if(design.routes, [](const Route& route) { return route.count == 0; });
  return design;
}

}  // namespace ndcl

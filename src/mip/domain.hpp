#pragma once

#include <cstdint>
#include <utility>
#include <vector>

#include "graph/limits.hpp"
#include "mip/prices.hpp"
#include "mip/start.hpp"
#include "ndcl/export.hpp"

namespace ndcl {

/// The variables that a model has, and their ranges.
struct Domain {
  ByCommodity<std::vector<ArcId>> arcs;  ///< Those that it may use, in order.
  ByVariable<std::int64_t> least_units;
  ByVariable<std::int64_t> most_units;
  /// The variables that may have spare units beyond `most_units`, which cost money and stand in no other row, each with
  /// its limit on both kinds together.
  std::vector<std::pair<VariableId, std::int64_t>> totals;
};

/// False for a link that the rewriting has added, which no count or message may show.
inline bool is_stated(const Network& network, LinkId link) { return link.number() < network.stated().arc_count(); }

/// Those for which may_use() holds, in order.
std::vector<ArcId> usable_arcs(const Network& network, CommodityId commodity);

/// With the user's own limits on units, since added constraints may ask for more units than the demand does. Rows that
/// come from `prices` hold only for the units that the demand can fill, so the others are spare where they would count.
Domain full_domain(const Network& network, const Prices* prices);

/// What a design cheaper than the start can use, or the core of that, and all that the start uses.
Domain reduced_domain(const Network& network, const Prices& prices, const Start& start, const ExportOptions& options);

}  // namespace ndcl

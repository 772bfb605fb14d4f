#include "mip/rows/length_row.hpp"

#include <algorithm>

#include "model/numbers/tolerances.hpp"

namespace ndcl {

// Many routes are nearly as short as the shortest, as many packings are nearly the best, so the row is scaled and
// loosened like that of a knapsack.
Constraint length_row(const Network& network, const Columns& columns, const Prices& prices, CommodityId commodity) {
  const NetworkCommodity& copies = network.commodities[commodity];
  const std::map<ArcId, double>& own_lengths = prices.own_lengths[commodity];
  Constraint row{
      {'v', commodity.number()}, Sense::at_least, static_cast<double>(copies.count) * tolerance::knapsack_row_scale};
  for (const int flow : columns.flows_of(commodity)) {
    const ArcId arc = columns.use_of(flow).arc;
    const auto own = own_lengths.find(arc);
    const double length = own != own_lengths.end() ? own->second : prices.usual_length(network, {arc, commodity});
    if (length == 0) continue;
    // An arc that is as long as the whole route does a copy's share alone.
    const double share = length / prices.limited_lengths[commodity] * (1 + tolerance::knapsack_row);
    row.terms.push_back({flow, std::clamp(share, tolerance::least_coefficient, 1.0) * tolerance::knapsack_row_scale});
  }
  return row;
}

}  // namespace ndcl

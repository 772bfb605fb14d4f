#include "cuts/fractional_point.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

namespace ndcl {
namespace {

constexpr double least_size_units = 1e-4;  // Less is what remains in the averages of a size that was left long ago.

ByVariable<double> padded(ByVariable<double> design, const Network& network) {
  design.resize(network.variables.size());
  return design;
}

}  // namespace

FractionalPoint::FractionalPoint(const Network& network, ByVariable<double> design, std::vector<Flow> flows)
    : network_(network),
      design_(padded(std::move(design), network)),
      built_sizes_(network.link_count(), static_cast<int>(design_.size()),
                   [&](VariableId id) {
                     return design_[id] > least_size_units && network.variables[id].capacity > 0
                                ? network.variables[id].link
                                : LinkId();
                   }),
      flows_(std::move(flows)),
      first_(network.arcs.size() + 1),
      leaving_(built_arcs(false)),
      entering_(built_arcs(true)) {
  for (const Flow& flow : flows_) ++first_[flow.arc.number() + 1];
  std::partial_sum(first_.begin(), first_.end(), first_.begin());
}

Buckets<NodeId, ArcId> FractionalPoint::built_arcs(bool reversed) const {
  const auto end_of = [&](ArcId arc) {
    return units_under(arc) > precision / 4 || network_.link_of(arc).existing() > 0 ? network_.arcs[arc].from(reversed)
                                                                                    : NodeId();
  };
  return {network_.node_count, network_.arc_count(), end_of};
}

bool FractionalPoint::is_fractional(VariableId variable) const { return !is_whole(design_[variable]); }

Load FractionalPoint::fractional_size(ArcId arc) const {
  Load largest = 0;
  for_each_size(arc, [&](Load capacity, double units) { largest = std::max(largest, is_whole(units) ? 0 : capacity); });
  return largest;
}

double FractionalPoint::load(ArcId arc, std::span<const CommodityId> commodities) const {
  double sum = 0;
  for (const Flow& flow : flows(arc)) {
    if (std::binary_search(commodities.begin(), commodities.end(), flow.commodity)) sum += load(flow);
  }
  return sum;
}

double FractionalPoint::copies(ArcId arc, CommodityId commodity) const {
  const std::span<const Flow> on_arc = flows(arc);
  const auto found =
      std::partition_point(on_arc.begin(), on_arc.end(), [&](const Flow& flow) { return flow.commodity < commodity; });
  return found != on_arc.end() && found->commodity == commodity ? found->copies : 0;
}

}  // namespace ndcl

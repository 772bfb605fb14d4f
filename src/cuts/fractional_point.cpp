#include "cuts/fractional_point.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace ndcl {

FractionalPoint::FractionalPoint(const Network& network, std::vector<double> design, std::vector<Flow> flows)
    : network_(network),
      design_(std::move(design)),
      flows_(std::move(flows)),
      first_(network.arcs.size() + 1),
      leaving_(network.node_count, network.arc_count(),
               [&](int arc) { return is_built(arc) ? network.arcs[arc].tail : -1; }),
      entering_(network.node_count, network.arc_count(),
                [&](int arc) { return is_built(arc) ? network.arcs[arc].head : -1; }) {
  for (const Flow& flow : flows_) ++first_[flow.arc + 1];
  std::partial_sum(first_.begin(), first_.end(), first_.begin());
}

bool FractionalPoint::is_fractional(int arc) const { return std::abs(design_[arc] - std::round(design_[arc])) > 0.02; }

double FractionalPoint::copies(int arc, int commodity) const {
  const std::span<const Flow> on_arc = flows(arc);
  const auto found =
      std::partition_point(on_arc.begin(), on_arc.end(), [&](const Flow& flow) { return flow.commodity < commodity; });
  return found != on_arc.end() && found->commodity == commodity ? found->copies : 0;
}

}  // namespace ndcl

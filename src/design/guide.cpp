#include "design/guide.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace ndcl {
namespace {

constexpr double offer_bias = 20;
constexpr double core_share = 0.02;     // Arcs built this much in the fractional design form the core,
constexpr std::size_t core_degree = 3;  // with at least this many at each node.

}  // namespace

Guide::Guide(FractionalPoint point, std::vector<double> rents, const DistanceBounds& bounds)
    : point_(std::move(point)), rents_(std::move(rents)), bounds_(bounds) {
  const Network& net = network();
  std::vector<Gate> gates;
  for (int node = 0; node < net.node_count; ++node) {
    gates.clear();
    for (const int index : net.leaving[node]) {
      const NetworkArc& arc = net.arcs[index];
      if (!arc.useful) continue;
      const double share = std::min(1.0, point_.units(index));
      gates.push_back({index, arc.head, static_cast<float>(arc.unit_cost), static_cast<float>(arc.fixed_cost),
                       static_cast<float>(share)});
      offers_.insert(offers_.end(), 1 + static_cast<int>(offer_bias * std::sqrt(share)), index);
    }
    std::sort(gates.begin(), gates.end(), [](const Gate& one, const Gate& other) {
      return one.fixed_cost * (1 - one.discount) < other.fixed_cost * (1 - other.discount);
    });
    for (std::size_t rank = 0; rank < gates.size(); ++rank) {
      all_.items.push_back(gates[rank]);
      if (gates[rank].discount > core_share || rank < core_degree) core_.items.push_back(gates[rank]);
    }
    for (Gates* list : {&all_, &core_}) list->first.push_back(static_cast<int>(list->items.size()));
  }
  int copies = 0;
  for (const NetworkCommodity& commodity : net.commodities)
    first_copy_.push_back(std::exchange(copies, copies + commodity.count));
}

}  // namespace ndcl

#include "design/router.hpp"

#include <algorithm>
#include <bit>

namespace ndcl {

inline void Router::push(float estimate, int node) {
  const std::uint64_t entry =
      static_cast<std::uint64_t>(std::bit_cast<std::uint32_t>(estimate)) << 32 | static_cast<std::uint32_t>(node);
  std::size_t at = heap_.size();
  heap_.push_back(entry);
  for (; at > 0 && heap_[(at - 1) / 2] > entry; at = (at - 1) / 2) heap_[at] = heap_[(at - 1) / 2];
  heap_[at] = entry;
}

inline std::uint64_t Router::pop() {
  const std::uint64_t top = heap_.front();
  const std::uint64_t last = heap_.back();
  const std::size_t size = heap_.size() - 1;
  std::size_t at = 0;
  for (std::size_t child = 1; child < size; child = 2 * at + 1) {
    child += heap_[child + 1] < heap_[child] ? 1 : 0;
    if (heap_[child] >= last) break;
    heap_[at] = heap_[child];
    at = child;
  }
  heap_[at] = last;
  heap_.pop_back();
  return top;
}

bool Router::find(const Routing& routing, const Guide& guide, const Routing::Gap& gap, const Tariff& tariff,
                  float limit) {
  if (++search_ == 0) {
    std::fill(labels_.begin(), labels_.end(), Label{});
    search_ = 1;
  }
  const DistanceBounds& bounds = guide.bounds();
  const Load demand = routing.demand(gap.copy);
  const auto size = static_cast<float>(demand);
  const int target = gap.target;
  const bool elastic = routing.is_elastic();
  bool found = false;
  const auto relax = [&](int arc, int tail, int head, float cost) {
    const float ahead = size * bounds.between(head, target);
    const float estimate = cost + ahead;
    if (estimate >= limit) return;
    Label& label = labels_[head];
    if (label.search == search_ && label.cost <= cost) return;
    label = {cost, search_, arc, tail};
    if (head != target) return push(cost + tariff.haste * ahead, head);
    limit = estimate;
    found = true;
  };

  heap_.clear();
  labels_[gap.source] = {0, search_, -1, -1};
  for (push(size * bounds.between(gap.source, target), gap.source); !heap_.empty();) {
    const std::uint64_t top = pop();
    const auto node = static_cast<int>(top & 0xffffffff);
    if (found && std::bit_cast<float>(static_cast<std::uint32_t>(top >> 32)) >= limit) break;
    const float here = labels_[node].cost;
    if (here < 0) continue;
    labels_[node].cost = -1;  // Settled.
    const float estimate = here + size * bounds.between(node, target);

    for (const int arc : routing.open_arcs(node)) {
      const Lane& lane = routing.lane(arc);
      double cost = lane.unit_cost * size;
      if (elastic) cost += routing.congestion(lane, lane.load + demand) - routing.congestion(lane, lane.load);
      if (const Load load = lane.load + demand; load > lane.installed) {
        if (demand > lane.width || arc == tariff.barred) continue;
        if (lane.installed < lane.width && arc != tariff.offered)
          cost += lane.build_cost(lane.installed_for(load) - lane.installed);
        if (load > lane.width) {
          cost += lane.price *
                  static_cast<double>(lane.load > lane.width ? demand : load - lane.width + routing.surcharge());
        }
      }
      relax(arc, node, lane.head, here + static_cast<float>(cost));
    }
    for (const Guide::Gate& gate : guide.gates(node, tariff.all_arcs)) {
      if (estimate + gate.fixed_cost * (1 - gate.discount) >= limit) break;
      const Lane& lane = routing.lane(gate.arc);
      if (lane.load != 0 || demand > lane.width || gate.arc == tariff.barred) continue;
      float charge = gate.fixed_cost * (1 - tariff.trust * gate.discount);
      if (demand > lane.capacity)
        charge += static_cast<float>(lane.build_cost(lane.installed_for(demand) - lane.capacity));
      relax(gate.arc, node, gate.head, here + size * gate.unit_cost + charge);
    }
  }
  if (!found) return false;
  path_.clear();
  for (int node = target; node != gap.source; node = labels_[node].tail) path_.push_back(labels_[node].arc);
  std::reverse(path_.begin(), path_.end());
  return true;
}

}  // namespace ndcl

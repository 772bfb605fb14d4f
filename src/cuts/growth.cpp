#include "cuts/growth.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

namespace ndcl {
namespace {

constexpr double tie_noise = 0.1;  // So that the sets that grow from one node differ.

}  // namespace

Growth::Growth(const FractionalPoint& point, NodeSet& set)
    : point_(point), set_(set), ties_(point.network().node_count), marks_(ties_.size()) {
  spares_.fill(ByNode<double>(ties_.size(), std::numeric_limits<double>::quiet_NaN()));
}

void Growth::start() {
  for (const NodeId node : marked_) {
    ties_[node] = 0;
    marks_[node] = Mark::none;
  }
  marked_.clear();
  neighbours_.clear();
  known_ = 0;
}

template <class Visit>
void Growth::for_each_tie(NodeId node, bool reversed, const Visit& visit) {
  const Network& network = point_.network();
  const std::span<const ArcId> arcs = point_.built_from(node, reversed);
  for (const ArcId arc : arcs) {
    const double capacity = point_.capacity_under(arc) + static_cast<double>(network.link_of(arc).existing());
    visit(network.arcs[arc].to(reversed), Mark::neighbour,
          set_.counts_both_ways() && network.link_of(arc).is_shared() ? capacity / 2 : capacity);
  }
  const std::span<const CommodityId> commodities = network.commodities_from(node, reversed);
  for (const CommodityId id : commodities)
    visit(network.commodities[id].to(reversed), Mark::trades,
          -static_cast<double>(network.commodities[id].total_demand()));
  work_ += 6.0 * static_cast<double>(arcs.size() + commodities.size());
}

double Growth::spare(NodeId node, bool reversed) {
  double& known = spares_.at(reversed ? 1 : 0)[node];
  if (!std::isnan(known)) return known;
  known = 0;
  for_each_tie(node, reversed, [&](NodeId /*other*/, Mark /*mark*/, double one) { known += one; });
  return known;
}

// A new node brings its own border, and takes away what tied it to the set.
bool Growth::step(Random& random, bool reversed) {
  for (; known_ < set_.nodes().size(); ++known_) {
    for (const bool inwards : {false, true}) {
      for_each_tie(set_.nodes()[known_], inwards, [&](NodeId other, Mark mark, double one) {
        if (marks_[other] == Mark::none) marked_.push_back(other);
        if (mark == Mark::neighbour && marks_[other] != mark) neighbours_.push_back(other);
        marks_[other] = std::max(marks_[other], mark);
        ties_[other] += one * (1 + tie_noise * (random.unit() - 0.5));
      });
    }
  }
  std::erase_if(neighbours_, [&](NodeId node) { return set_.has(node); });
  if (neighbours_.empty()) return false;
  work_ += 4.0 * static_cast<double>(neighbours_.size());
  set_.add(std::ranges::min(neighbours_, {}, [&](NodeId node) {
    return (set_.counts_both_ways() ? (spare(node, false) + spare(node, true)) / 2 : spare(node, reversed)) -
           ties_[node];
  }));
  return true;
}

}  // namespace ndcl

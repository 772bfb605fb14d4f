#include "design/beliefs/corridor.hpp"

#include <algorithm>
#include <cmath>
#include <functional>

#include "runtime/random.hpp"

namespace ndcl {
namespace {

constexpr float no_way = Corridor::no_way;
constexpr float on_shortest_path = -1;  // As a detour, so that no tie can push that path out of a full corridor.
constexpr float rounding_margin = 1e-5F;
constexpr int fewest_counted_hops = 3;  // A piece with a direct arc needs as many other ways as its neighbours.

}  // namespace

Path best_path(const Corridor& corridor, const CorridorCosts& costs) {
  std::vector<float> distances(corridor.nodes, no_way);
  std::vector<const Corridor::Passage*> arrivals(corridor.nodes);
  Path path;
  if (corridor.nodes == 0) return path;
  distances[0] = 0;
  for (const Corridor::Passage& passage : corridor.passages) {
    const float through = distances[passage.from] + costs.length(passage);
    if (through >= distances[passage.to]) continue;
    distances[passage.to] = through;
    arrivals[passage.to] = &passage;
  }
  for (const auto* passage = arrivals.back(); passage != nullptr; passage = arrivals[passage->from])
    path.push_back(passage->arc);
  std::ranges::reverse(path);
  return path;
}

CorridorSearch::CorridorSearch(const Network& network, const BeliefParameters& parameters)
    : network_(network),
      parameters_(parameters),
      labels_(network.node_count),
      known_passages_(network.arcs.size(), -1) {}

void CorridorSearch::renew(Corridor& corridor, const NetworkCommodity& commodity, const CorridorCosts& costs,
                           const Distances& estimates, std::uint64_t seed) {
  ++search_;
  size_ = static_cast<float>(static_cast<double>(commodity.demand) / network_.mean_piece);
  width_ = static_cast<float>(parameters_.corridor_width) * std::sqrt(size_);
  const float known = recall(corridor, costs);
  // A piece's own prices can be far below the usual ones, from which the estimates come.
  const auto usual = estimates.towards(commodity.destination);
  const float scale = size_ * usual(commodity.origin) > known ? known / usual(commodity.origin) : size_;
  const bool found =
      explore(corridor, commodity, costs, known, [&](NodeId node) { return scale > 0 ? scale * usual(node) : 0; });
  if (found) rebuild(corridor, costs, measure_detours(commodity.destination), seed);
  for (const Corridor::Passage& passage : corridor.passages) known_passages_[passage.arc] = -1;
  if (found) corridor.passages.assign(passages_.begin(), passages_.end());
}

// The old corridor's distances to the destination serve as estimates, so the search cannot miss its paths.
float CorridorSearch::recall(const Corridor& corridor, const CorridorCosts& costs) {
  if (corridor.nodes == 0) return no_way;
  numbers_.assign(corridor.nodes, no_way);
  numbers_.back() = 0;
  for (auto index = std::ssize(corridor.passages); index-- > 0;) {
    const Corridor::Passage& passage = corridor.passages[index];
    known_passages_[passage.arc] = static_cast<int>(index);
    float& ahead = numbers_[passage.from];
    ahead = std::min(ahead, std::max(0.0F, costs.length(passage)) + numbers_[passage.to]);
    labels_[network_.arcs[passage.arc].tail] = {.search = search_, .ahead = ahead};
  }
  return numbers_.front();
}

// A*, which goes on until every path within the corridor's width is seen.
template <class Estimate>
bool CorridorSearch::explore(const Corridor& corridor, const NetworkCommodity& commodity, const CorridorCosts& costs,
                             float known, const Estimate& estimate) {
  const auto label_of = [&](NodeId node) -> Label& {
    Label& label = labels_[node];
    if (label.search != search_) label = {.search = search_};
    if (!std::exchange(label.is_seen, true)) label.ahead = std::min(label.ahead, estimate(node));
    return label;
  };
  const auto widened = [&](float length) { return length * (1 + rounding_margin) + width_; };
  float limit = widened(known);
  settled_.clear();
  steps_.clear();
  label_of(commodity.origin).behind = 0;
  heap_.assign(1, {0, commodity.origin.number()});
  while (!heap_.empty() && heap_.front().first <= limit) {
    std::ranges::pop_heap(heap_, std::greater<>());
    const NodeId node(heap_.back().second);
    heap_.pop_back();
    Label& label = labels_[node];
    if (label.rank >= 0) continue;
    label.rank = static_cast<int>(settled_.size());
    settled_.push_back(node);
    label.first_step = static_cast<int>(steps_.size());
    for (const ArcId arc : network_.leaving[node]) {
      const int index = known_passages_[arc];
      const float length = index >= 0 ? std::max(0.0F, costs.length(corridor.passages[index]))
                                      : size_ * costs.arcs[arc].toll + costs.outside_price(arc, size_);
      const float behind = label.behind + length;
      if (behind > limit || size_ > costs.arcs[arc].largest_size) continue;
      const NodeId head = network_.arcs[arc].head;
      Label& next = label_of(head);
      if (behind + next.ahead > limit) continue;
      if (next.rank < 0 && behind < next.behind) {
        next.behind = behind;
        next.arrival = static_cast<int>(steps_.size());
        if (head == commodity.destination) {
          limit = std::min(limit, widened(behind));
        } else {
          heap_.emplace_back(behind + next.ahead, head.number());
          std::ranges::push_heap(heap_, std::greater<>());
        }
      }
      steps_.push_back({arc, node, head, length});
    }
    label.last_step = static_cast<int>(steps_.size());
  }
  return label_of(commodity.destination).behind < no_way;
}

// The nodes are ordered by their distance from the origin, and the steps against that order are left out.
float CorridorSearch::measure_detours(NodeId destination) {
  std::ranges::sort(settled_, {}, [&](NodeId node) { return std::pair(labels_[node].behind, labels_[node].rank); });
  settled_.push_back(destination);
  for (int rank = 0; rank < std::ssize(settled_); ++rank) labels_[settled_[rank]].rank = rank;
  Label& end = labels_[destination];
  end.ahead = 0;
  numbers_.clear();
  for (auto rank = std::ssize(settled_) - 1; rank-- > 0;) {
    Label& label = labels_[settled_[rank]];
    label.ahead = no_way;
    for (int index = label.first_step; index < label.last_step; ++index) {
      Step& step = steps_[index];
      const Label& next = labels_[step.head];
      const float ahead = next.rank > rank ? step.length + next.ahead : no_way;
      label.ahead = std::min(label.ahead, ahead);
      step.detour = std::max(0.0F, label.behind + ahead - end.behind);
      if (step.detour < width_) numbers_.push_back(step.detour);
    }
  }
  int hops = 0;
  for (int index = end.arrival; index >= 0; index = labels_[steps_[index].tail].arrival, ++hops)
    steps_[index].detour = on_shortest_path;
  const int most = parameters_.passages_per_hop * std::max(hops, fewest_counted_hops);
  if (std::ssize(numbers_) <= most) return width_;
  std::ranges::nth_element(numbers_, numbers_.begin() + most);
  return numbers_[most] - rounding_margin * end.behind;
}

void CorridorSearch::rebuild(Corridor& corridor, const CorridorCosts& costs, float longest_detour, std::uint64_t seed) {
  passages_.clear();
  int nodes = 0;
  labels_[settled_.front()].place = 0;
  for (const NodeId node : settled_) {
    Label& label = labels_[node];
    if (label.place < 0) continue;
    label.place = nodes++;
    for (int index = label.first_step; index < label.last_step; ++index) {
      const Step& step = steps_[index];
      if (step.detour >= std::max(0.0F, longest_detour)) continue;
      Label& next = labels_[step.head];
      next.place = 0;  // It is reached, and gets its number in its turn.
      const int known = known_passages_[step.arc];
      Corridor::Passage passage =
          known >= 0 ? corridor.passages[known]
                     : Corridor::Passage{.arc = step.arc, .size = size_, .price = costs.outside_price(step.arc, size_)};
      passage.from = label.place;
      const double noise = parameters_.length_noise * (Random(seed + step.arc.number()).unit() - 0.5);
      passage.offset = label.behind - next.behind + static_cast<float>(noise);
      passages_.push_back(passage);
    }
  }
  for (Corridor::Passage& passage : passages_) passage.to = labels_[network_.arcs[passage.arc].head].place;
  corridor.nodes = nodes;
}

}  // namespace ndcl

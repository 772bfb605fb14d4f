#include "what_if/local/neighbourhood.hpp"

#include <algorithm>
#include <functional>
#include <queue>
#include <tuple>
#include <unordered_map>

#include "what_if/editing/sizes.hpp"

namespace ndcl {
namespace {

/// Dijkstra's search, with labels for the nodes that it reaches and no others. An arc is as long as it is dear for a
/// typical load.
class NearestNodes {
 public:
  /// Without `is_directed`, it also follows arcs backwards.
  NearestNodes(const DraftDesign& draft, const std::set<int>& sources, bool is_directed, int barred_arc = -1)
      : draft_(draft), is_directed_(is_directed), barred_arc_(barred_arc) {
    for (const int node : sources) reach(node, -1, -1);
  }

  /// The next nearest node, or -1.
  int settle() {
    for (; !queue_.empty(); queue_.pop()) {
      const auto [distance, turn, node] = queue_.top();
      if (distance > labels_[node].distance) continue;
      queue_.pop();
      for (const int index : draft_.arcs_at(node)) {
        const Arc& arc = draft_.edit.arcs[index];
        if (index != barred_arc_ && !is_closed(arc) && (!is_directed_ || arc.tail == node || arc.is_two_way()))
          reach(arc.tail == node ? arc.head : arc.tail, std::max(0.0, distance) + length(arc), node);
      }
      return node;
    }
    return -1;
  }
  [[nodiscard]] int previous(int node) const { return labels_.at(node).previous; }

 private:
  struct Label {
    double distance = 0;
    int previous = -1;
  };
  using Entry = std::tuple<double, int, int>;  ///< Among equal distances, the node that was reached first wins.

  [[nodiscard]] double length(const Arc& arc) const {
    const bool is_built = arc.existing_capacity > 0 || arc.size_count() == 0;
    return arc.unit_cost * draft_.kept.typical_load + (is_built ? 0 : arc.activation_cost + arc.size(0).fixed_cost);
  }

  void reach(int node, double distance, int from) {
    const auto [label, is_new] = labels_.try_emplace(node);
    if (!is_new && !(distance < label->second.distance)) return;
    label->second = {distance, from};
    queue_.emplace(distance, turns_++, node);
  }

  const DraftDesign& draft_;
  bool is_directed_;
  int barred_arc_;
  std::unordered_map<int, Label> labels_;
  std::priority_queue<Entry, std::vector<Entry>, std::greater<>> queue_;
  int turns_ = 0;
};

class Core {
 public:
  explicit Core(const DraftDesign& draft) : draft_(draft), edit_(draft.edit), work_left_(edit_.nodes.size()) {}

  std::set<int> find() {
    for (const int index : draft_.disturbed_arcs()) nodes_.insert({edit_.arcs[index].tail, edit_.arcs[index].head});
    for (const auto& [index, node] : edit_.nodes.changed()) nodes_.insert(index);
    for (const auto& [index, commodity] : edit_.commodities.changed())
      nodes_.insert({commodity.origin, commodity.destination});
    if (std::ssize(nodes_) == edit_.nodes.size()) return nodes_;
    for (const int commodity : draft_.visitors(std::vector(nodes_.begin(), nodes_.end()))) {
      for (const Route& route : draft_.routes(commodity)) {
        if (may_be_given_up(route)) std::ranges::copy(draft_.nodes_of(route), std::inserter(nodes_, nodes_.end()));
      }
    }
    for (const auto& [index, arc] : edit_.arcs.changed()) join(arc.tail, arc.head, index);
    for (const auto& [index, commodity] : edit_.commodities.changed()) {
      if (draft_.routes(index).empty() && commodity.needs_route()) join(commodity.origin, commodity.destination);
    }
    return nodes_;
  }

 private:
  [[nodiscard]] bool may_be_given_up(const Route& route) const {
    if (std::ranges::none_of(route.arcs, [&](int arc) { return draft_.disturbed_arcs().contains(arc); })) return false;
    const Commodity& commodity = edit_.commodities[route.commodity];
    return commodity.is_optional() || (draft_.kept.paid != nullptr && draft_.kept.paid->is_frozen) ||
           (commodity.max_time && draft_.time_of(route.arcs, draft_.nodes_of(route)) > Exact(*commodity.max_time));
  }

  /// All such searches together settle no more nodes than the network has.
  void join(int from, int to, int barred_arc = -1) {
    if (work_left_ <= 0) return;
    NearestNodes search(draft_, {from}, true, barred_arc);
    int node = search.settle();
    while (node >= 0 && node != to) node = --work_left_ > 0 ? search.settle() : -1;
    for (; node >= 0; node = search.previous(node)) nodes_.insert(node);
  }

  const DraftDesign& draft_;
  const Edit& edit_;
  std::set<int> nodes_;
  int work_left_;
};

}  // namespace

std::set<int> core_of(const DraftDesign& draft) { return Core(draft).find(); }

std::vector<int> nodes_around(const DraftDesign& draft, const std::set<int>& centre, std::size_t count) {
  NearestNodes search(draft, centre, false);
  std::vector<int> nodes;
  for (int node = 0; nodes.size() < std::max(count, centre.size()) && (node = search.settle()) >= 0;)
    nodes.push_back(node);
  std::ranges::sort(nodes);
  return nodes;
}

}  // namespace ndcl

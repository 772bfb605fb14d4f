#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <queue>
#include <tuple>
#include <utility>
#include <vector>

#include "certificate/problem.hpp"

namespace ndcl::proof {

/// Textbook Dijkstra over the arcs with capacity enough for a commodity.
template <class Number>
class Distances {
 public:
  /// With `backwards`, it follows each arc from its head to its tail. It avoids the links that `closed` marks.
  explicit Distances(const Problem& problem, bool backwards = false, const ByLink<bool>* closed = nullptr)
      : problem_(problem), backwards_(backwards), closed_(closed), labels_(problem.nodes().size()) {}

  /// The length of a shortest path, or none if there is no path. Lengths must not be negative.
  template <class Length>
  [[nodiscard]] std::optional<Number> between(NodeId from, NodeId to, CommodityId commodity, const Length& length) {
    using Entry = std::pair<Number, NodeId>;
    std::priority_queue<Entry, std::vector<Entry>, std::greater<>> queue;
    ++search_;
    labels_[from].distance = 0;
    for (queue.emplace(0, from); !queue.empty();) {
      const auto [distance, node] = queue.top();
      queue.pop();
      if (node == to) return distance;
      if (std::exchange(labels_[node].settled_in, search_) == search_) continue;
      for (const ArcId arc : backwards_ ? problem_.entering(node) : problem_.leaving(node)) {
        const NodeId head = backwards_ ? problem_.arc(arc).tail : problem_.arc(arc).head;
        Label& label = labels_[head];
        if (label.settled_in == search_ || !problem_.fits(commodity, arc)) continue;
        if (closed_ != nullptr && (*closed_)[problem_.link_of(arc)]) continue;
        Number through = length(arc);
        through += distance;
        if (std::exchange(label.reached_in, search_) == search_ && through >= label.distance) continue;
        label.distance = through;
        label.arrival = arc;
        queue.emplace(std::move(through), head);
      }
    }
    return std::nullopt;
  }

  template <class Length>
  void settle_all(NodeId from, CommodityId commodity, const Length& length) {
    std::ignore = between(from, NodeId(), commodity, length);
  }

  // What the last search has found.
  [[nodiscard]] bool is_settled(NodeId node) const { return labels_[node].settled_in == search_; }
  [[nodiscard]] const Number& distance(NodeId node) const { return labels_[node].distance; }
  [[nodiscard]] ArcId arrival(NodeId node) const { return labels_[node].arrival; }

 private:
  /// The searches are numbered, so that none has to clear what the last one left.
  struct Label {
    Number distance{};
    ArcId arrival{};
    std::int64_t reached_in = 0;
    std::int64_t settled_in = 0;
  };

  const Problem& problem_;
  bool backwards_;
  const ByLink<bool>* closed_;
  ByNode<Label> labels_;
  std::int64_t search_ = 0;
};

}  // namespace ndcl::proof

#pragma once

#include <functional>
#include <queue>
#include <unordered_map>
#include <utility>
#include <vector>

#include "ndcl/instance.hpp"

namespace ndcl::proof {

/// Textbook Dijkstra over the arcs that are wide enough for a commodity.
class Distances {
 public:
  explicit Distances(const Instance& instance) : instance_(instance), leaving_(instance.nodes().size()) {
    for (int arc = 0; arc < instance.arc_count(); ++arc) leaving_[instance.arcs()[arc].tail].push_back(arc);
  }

  [[nodiscard]] bool fits(int commodity, int arc) const {
    return instance_.scaled_demand(commodity) <= instance_.usable_capacity(arc) * instance_.usable_units(arc);
  }

  /// The length of a shortest path, or none if there is no path. Lengths must not be negative.
  template <class Number, class Length>
  [[nodiscard]] std::optional<Number> between(int from, int to, int commodity, const Length& length) const {
    using Label = std::pair<Number, int>;
    std::priority_queue<Label, std::vector<Label>, std::greater<>> queue;
    std::unordered_map<int, Number> best{{from, 0}};
    for (queue.emplace(0, from); !queue.empty();) {
      const auto [distance, node] = queue.top();
      queue.pop();
      if (node == to) return distance;
      if (distance > best[node]) continue;
      for (const int arc : leaving_[node]) {
        if (!fits(commodity, arc)) continue;
        const Number through = distance + length(arc);
        const auto [label, first] = best.try_emplace(instance_.arcs()[arc].head, through);
        if (!first && through >= label->second) continue;
        label->second = through;
        queue.emplace(through, label->first);
      }
    }
    return std::nullopt;
  }

 private:
  const Instance& instance_;
  std::vector<std::vector<int>> leaving_;
};

}  // namespace ndcl::proof

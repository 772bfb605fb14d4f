#pragma once

#include <optional>
#include <string>
#include <vector>

#include "ndcl/instance.hpp"
#include "ndcl/solution.hpp"

namespace ndcl {

/// The routing trees that some commodities name, numbered as they first come.
struct StatedTrees {
  /// Throws InvalidRow if the commodities of a tree share no end.
  explicit StatedTrees(const std::vector<Commodity>& commodities);

  [[nodiscard]] int count() const { return static_cast<int>(is_from_origin.size()); }

  std::vector<int> of;               ///< By commodity; -1 for one without a tree.
  std::vector<bool> is_from_origin;  ///< By tree: whether its commodities differ in their destinations.
};

/// In a tree, the copies of a commodity that must be served all take one route.
inline bool travels_whole(const Commodity& commodity) {
  return commodity.count > 1 && !commodity.routing_tree.empty() && commodity.needs_route() && !commodity.is_optional();
}

/// The demand of all copies of such a commodity. None for any other, or if a double would not hold that safely in both
/// measures.
std::optional<double> whole_demand(const Commodity& commodity);

/// The design check's part: one sentence for each node at which a tree forks.
std::vector<std::string> forks_in(const Instance& instance, const Design& design);

}  // namespace ndcl

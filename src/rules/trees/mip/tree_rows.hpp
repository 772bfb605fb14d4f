#pragma once

#include <functional>
#include <vector>

#include "mip/columns.hpp"

namespace ndcl {

/// Routing trees in the exported model. Where a tree has a choice of arcs at a node, each has a binary column next_t_a,
/// or next_t_a_2 for the way back over a two-way arc. A tree has the number of its first commodity.
///     follow_k_a:  x <= (its upper bound) next
///     tree_t_n:    sum next <= 1
class TreeRows {
 public:
  /// Its columns are numbered from `first` on. Without trees it has none.
  TreeRows(const Network& network, const Columns& columns, int first);

  [[nodiscard]] int end() const { return first_ + static_cast<int>(choices_.size()); }
  [[nodiscard]] Column operator[](int index) const;
  /// Appends the values that follow from those of the flows.
  void add_values(std::vector<std::int64_t>& values) const;
  void visit(const std::function<void(const Constraint&)>& visit) const;

 private:
  struct Choice {
    CommodityId tree{};
    NodeId node{};
    ArcId arc{};
    std::vector<int> flows{};
  };

  [[nodiscard]] Name name_of(const char* word, CommodityId commodity, ArcId arc) const;

  const Network& network_;
  const Columns& columns_;
  int first_;
  std::vector<Choice> choices_;  ///< By tree and node.
};

}  // namespace ndcl

#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "graph/network.hpp"

namespace ndcl {

/// A commodity on an arc: its places in the rows of the arc's tail and head.
struct Lane {
  std::uint16_t from = 0;
  std::uint16_t to = 0;
};

/// The layout of an array by node and commodity. Each node has a row of the commodities that can pass it.
class Lanes {
 public:
  /// At most so many commodities have a place.
  static constexpr int most_commodities = 1 << 16;

  explicit Lanes(const Network& network);

  /// Whether every row has all commodities. A lane's two places are then the commodity's number.
  [[nodiscard]] bool are_full() const { return first_lanes_.empty(); }
  /// Of the array.
  [[nodiscard]] std::size_t size() const { return rows_.back(); }
  /// Of all arcs.
  [[nodiscard]] double count() const { return count_; }
  /// Where the node's row begins in the array.
  [[nodiscard]] std::size_t row(NodeId node) const { return rows_[node.number()]; }
  /// These two are by place in the row. A volume is a commodity's total demand, in mean pieces.
  [[nodiscard]] std::span<const CommodityId> commodities(NodeId node) const {
    return {commodities_.data() + (are_full() ? 0 : row(node)), rows_[node.number() + 1] - row(node)};
  }
  [[nodiscard]] const float* volumes(NodeId node) const { return volumes_.data() + (are_full() ? 0 : row(node)); }
  /// The commodity must be in the row.
  [[nodiscard]] std::uint16_t place(NodeId node, CommodityId commodity) const;
  /// In the order of their commodities.
  [[nodiscard]] std::span<const Lane> over(ArcId arc) const {
    if (are_full()) return lanes_;
    return {lanes_.data() + first_lanes_[arc.number()], lanes_.data() + first_lanes_[arc.number() + 1]};
  }

 private:
  void list_lanes(const Network& network);

  std::vector<std::size_t> rows_{0};
  std::vector<CommodityId> commodities_;
  std::vector<float> volumes_;
  std::vector<Lane> lanes_;
  std::vector<std::size_t> first_lanes_;
  double count_ = 0;
};

}  // namespace ndcl

#pragma once

#include <cstdint>
#include <vector>

#include "model/index.hpp"

namespace ndcl {

struct Network;

/// The nodes that each commodity can pass on a walk from its origin to its destination. In a network without cycles,
/// such as one that is expanded in time, they are few.
class Reach {
 public:
  /// The test for one commodity.
  class Own {
   public:
    Own() = default;
    Own(const std::uint64_t* word, std::size_t stride, int bit) : word_(word), stride_(stride), bit_(bit) {}
    [[nodiscard]] bool has(NodeId node) const { return (word_[node.number() * stride_] >> bit_ & 1) != 0; }

   private:
    static constexpr std::uint64_t all = 1;
    const std::uint64_t* word_ = &all;
    std::size_t stride_ = 0;
    int bit_ = 0;
  };

  /// Every commodity can pass every node.
  Reach() = default;
  /// Over the arcs of the domain. It stays as above if it would be too large, or rule out too little to repay a test.
  explicit Reach(const Network& network);

  [[nodiscard]] Own of(CommodityId id) const {
    return bits_.empty() ? Own() : Own(&bits_[id.number() / word_bits], words_, id.number() % word_bits);
  }
  /// Those that can pass the node, in order. Only if the share is below 1.
  [[nodiscard]] std::vector<CommodityId> commodities_at(NodeId node) const;
  /// Of all pairs of a node and a commodity.
  [[nodiscard]] double share() const { return share_; }

 private:
  static constexpr int word_bits = 64;

  std::size_t words_ = 0;
  std::vector<std::uint64_t> bits_;  ///< By node, and then by commodity.
  double share_ = 1;
};

}  // namespace ndcl

#pragma once

#include <vector>

#include "design/annealing/crew.hpp"
#include "graph/partition.hpp"

namespace ndcl {

/// A routing that workers anneal region by region, where the network is large enough for that.
///
/// A *visit* makes one region a small network of its own, in which each stretch of a path is a commodity. Its moves so
/// stay in the processor's cache, and no other worker needs to know of them. A *tour* visits every region of one
/// partition, and then joins the stretches again. The next tour has other borders.
class Regions {
 public:
  /// The routing must be complete.
  Regions(const Guide& guide, const Routing& routing, const Profile& profile, const ChainSetup& setup,
          const DesignParameters& parameters, Random& random);

  /// Whether the regions hold nearly all that the moves need. Nothing else may be called if not.
  [[nodiscard]] bool suit() const { return !partitions_.empty(); }
  /// The budget is this share of the chain's. The penalty must be of the epoch's model already.
  void tour(const Epoch& epoch, Penalty& penalty, const Budget& budget, double share, ChainResult& totals);

  [[nodiscard]] const Pieces& pieces() const { return pieces_; }
  /// As each link was when a visit last saw it.
  [[nodiscard]] double overloaded() const { return static_cast<double>(std::ranges::count(is_overloaded_, 1)); }

 private:
  /// The arcs of a piece's path at the places from..to, which lie in one region.
  struct Stretch {
    PieceId piece{};
    int from = 0;
    int to = 0;
    int region = 0;
    Path moved{};  ///< Its new arcs, if it has any.
  };
  /// The stretches of some pieces, in the order of those and of their paths.
  struct Block {
    std::vector<Stretch> stretches{};
    Buckets<int, int> by_region{};
  };
  class Region;

  [[nodiscard]] bool keeps_paths_together(const Partition& partition) const;
  void cut(const Partition& partition);
  ChainResult visit(Region& region, const Epoch& epoch, Penalty& penalty, const Budget& budget, double share,
                    std::uint64_t seed);
  void join();

  const Guide& guide_;
  const Network& network_;
  const Profile& profile_;
  const ChainSetup& setup_;
  const DesignParameters& parameters_;
  Random& random_;
  std::vector<Partition> partitions_;
  std::size_t tours_ = 0;
  Pieces pieces_;
  std::vector<Block> blocks_;
  ByLink<std::uint8_t> is_overloaded_;
};

}  // namespace ndcl

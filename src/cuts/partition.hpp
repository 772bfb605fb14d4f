#pragma once

#include <optional>
#include <vector>

#include "cuts/cut.hpp"
#include "cuts/node_set.hpp"
#include "cuts/parameters.hpp"
#include "runtime/random.hpp"

namespace ndcl {

/// Collects covers that are nearly tight, and combines them into partition inequalities.
class PartitionSearch {
 public:
  PartitionSearch(const FractionalPoint& point, const SeparationParameters& parameters)
      : point_(point), parameters_(parameters) {}

  /// `work` grows by what is done, in rough nanoseconds.
  void add(const Border& border, double& work);
  /// Violated unions of two borders, and then halved sums, until `work` reaches `effort`.
  std::vector<Cut> separate(Random& random, double effort, double& work);

 private:
  struct TightCover {
    PartitionDerivation::Cover derivation{};
    std::vector<ArcId> arcs{};  ///< Those over built links, and one for a shared link. Sorted, like the commodities.
    std::vector<CommodityId> commodities{};
    Load demand = 0;
    double slack = 0;
  };

  /// Takes the existing capacity off the demand, and sets the divisor and the slack. False if the cover is far from
  /// tight.
  bool tighten(TightCover& cover) const;
  void unite_borders(Random& random, double effort, double& work, std::vector<PartitionDerivation>& found);
  void halve_sums(double& work, std::vector<PartitionDerivation>& found) const;

  const FractionalPoint& point_;
  const SeparationParameters& parameters_;
  std::vector<TightCover> covers_;
};

}  // namespace ndcl

#pragma once

#include <cmath>
#include <span>
#include <vector>

#include "graph/network.hpp"

namespace ndcl {

/// The averaged solution of the relaxation, on which cuts are separated.
class FractionalPoint {
 public:
  struct Flow {
    ArcId arc{};
    CommodityId commodity{};
    double copies = 0;
  };

  /// Variables beyond the end of `design` are 0. The flows are sorted by arc, then by commodity.
  FractionalPoint(const Network& network, ByVariable<double> design, std::vector<Flow> flows);

  [[nodiscard]] const Network& network() const { return network_; }
  [[nodiscard]] double units(VariableId variable) const { return design_[variable]; }
  [[nodiscard]] bool is_fractional(VariableId variable) const;
  /// Calls visit(capacity, units) for the sizes of the arc's link that have any units.
  template <class Visit>
  void for_each_size(ArcId arc, const Visit& visit) const {
    for (const VariableId size : built_sizes_[network_.arcs[arc].link])
      visit(network_.variables[size].capacity, design_[size]);
  }
  /// Of all sizes of the arc's link.
  [[nodiscard]] double units_under(ArcId arc) const {
    double sum = 0;
    for_each_size(arc, [&](Load /*capacity*/, double units) { sum += units; });
    return sum;
  }
  /// That of those units.
  [[nodiscard]] double capacity_under(ArcId arc) const {
    double sum = 0;
    for_each_size(arc, [&](Load capacity, double units) { sum += units * static_cast<double>(capacity); });
    return sum;
  }
  /// The largest capacity of a size whose units are fractional there; 0 if there is none.
  [[nodiscard]] Load fractional_size(ArcId arc) const;
  static bool is_whole(double units) { return std::abs(units - std::round(units)) <= precision; }
  [[nodiscard]] std::span<const Flow> flows(ArcId arc) const {
    return {flows_.data() + first_[arc.number()], flows_.data() + first_[arc.number() + 1]};
  }
  [[nodiscard]] double copies(ArcId arc, CommodityId commodity) const;
  [[nodiscard]] double load(const Flow& flow) const {
    return flow.copies * static_cast<double>(network_.commodities[flow.commodity].demand);
  }
  /// The load that these commodities, which must be sorted, put on the arc.
  [[nodiscard]] double load(ArcId arc, std::span<const CommodityId> commodities) const;
  /// The arcs over built or existing links that leave a node or, if `reversed`, enter it.
  [[nodiscard]] std::span<const ArcId> built_from(NodeId node, bool reversed) const {
    return (reversed ? entering_ : leaving_)[node];
  }
  [[nodiscard]] const std::vector<ArcId>& built() const { return leaving_.all(); }

  /// The running averages are no more exact than this: a link's units that are this near a whole number count as whole.
  static constexpr double precision = 0.02;

 private:
  [[nodiscard]] Buckets<NodeId, ArcId> built_arcs(bool reversed) const;

  const Network& network_;
  ByVariable<double> design_;
  Buckets<LinkId, VariableId> built_sizes_;
  std::vector<Flow> flows_;
  std::vector<int> first_;
  Buckets<NodeId, ArcId> leaving_;
  Buckets<NodeId, ArcId> entering_;
};

}  // namespace ndcl

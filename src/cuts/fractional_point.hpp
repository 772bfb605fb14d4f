#pragma once

#include <span>
#include <vector>

#include "graph/network.hpp"

namespace ndcl {

/// The averaged solution of the relaxation, on which cuts are separated.
class FractionalPoint {
 public:
  struct Flow {
    int arc = 0;
    int commodity = 0;
    double copies = 0;
  };

  /// `design` holds each arc's units. The flows are sorted by arc, then by commodity.
  FractionalPoint(const Network& network, std::vector<double> design, std::vector<Flow> flows);

  [[nodiscard]] const Network& network() const { return network_; }
  [[nodiscard]] double units(int arc) const { return design_[arc]; }
  [[nodiscard]] bool is_built(int arc) const { return design_[arc] > 0.005; }
  [[nodiscard]] bool is_fractional(int arc) const;
  [[nodiscard]] std::span<const Flow> flows(int arc) const {
    return {flows_.data() + first_[arc], flows_.data() + first_[arc + 1]};
  }
  [[nodiscard]] double copies(int arc, int commodity) const;
  [[nodiscard]] double load(const Flow& flow) const {
    return flow.copies * static_cast<double>(network_.commodities[flow.commodity].demand);
  }
  /// The built arcs that leave a node, or that enter it.
  [[nodiscard]] std::span<const int> built(int node, bool leaving) const {
    return (leaving ? leaving_ : entering_)[node];
  }
  [[nodiscard]] const std::vector<int>& built() const { return leaving_.all(); }

 private:
  const Network& network_;
  std::vector<double> design_;
  std::vector<Flow> flows_;
  std::vector<int> first_;
  Buckets leaving_;
  Buckets entering_;
};

}  // namespace ndcl

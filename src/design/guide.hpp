#pragma once

#include <span>
#include <vector>

#include "cuts/fractional_point.hpp"
#include "design/distance_bounds.hpp"

namespace ndcl {

/// What the search takes from the relaxation: which arcs are worth building, and for whom.
class Guide {
 public:
  /// An arc that a route may open.
  struct Gate {
    int arc = 0;
    int head = 0;
    float unit_cost = 0;
    float fixed_cost = 0;
    float discount = 0;  ///< The share of the fixed cost that the fractional design has paid.
  };

  Guide(FractionalPoint point, std::vector<double> rents, const DistanceBounds& bounds);

  [[nodiscard]] const Network& network() const { return point_.network(); }
  [[nodiscard]] const FractionalPoint& point() const { return point_; }
  /// What the relaxation charges for a unit of the arc's capacity.
  [[nodiscard]] double rent(int arc) const { return rents_[arc]; }
  /// Bounds on the routing cost per unit of load.
  [[nodiscard]] const DistanceBounds& bounds() const { return bounds_; }
  /// A node's useful arcs, by discounted fixed cost: all of them, or those of the core.
  [[nodiscard]] std::span<const Gate> gates(int node, bool all) const {
    const Gates& gates = all ? all_ : core_;
    return {gates.items.data() + gates.first[node], gates.items.data() + gates.first[node + 1]};
  }
  /// Useful arcs, each as often as it deserves to be offered.
  [[nodiscard]] const std::vector<int>& offers() const { return offers_; }
  [[nodiscard]] int first_copy(int commodity) const { return first_copy_[commodity]; }

 private:
  struct Gates {
    std::vector<int> first{0};
    std::vector<Gate> items;
  };

  FractionalPoint point_;
  std::vector<double> rents_;
  const DistanceBounds& bounds_;
  Gates all_;
  Gates core_;
  std::vector<int> offers_;
  std::vector<int> first_copy_;
};

}  // namespace ndcl

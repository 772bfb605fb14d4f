#pragma once

#include <cstdint>
#include <vector>

#include "bound/relaxation/dual_state.hpp"
#include "cuts/cut.hpp"

namespace ndcl {

/// Parts the designs by a design variable, or by the copies of a commodity on an arc.
struct Split {
  [[nodiscard]] bool is_on_flow() const { return use.commodity.exists(); }
  friend bool operator==(const Split&, const Split&) = default;

  VariableId variable{};  ///< Either this, or `use`.
  ArcUse use{};
  std::int64_t most_below = 0;  ///< The lower side has at most so many, and the upper side more.
};

struct Side {
  Split split{};
  bool upper = false;
};

/// A split, of which the averaged solution is on neither side.
struct Candidate {
  Split split{};
  double stake = 0;  ///< The money that hangs on one unit or copy.
  double down = 0;   ///< How far the averaged solution is from the lower side.
  double up = 0;
};

/// The fractional design variables that cost something. Each split lies inside its variable's range.
std::vector<Candidate> fractional_links(const DualState& state);

/// For each commodity with split flow: the arc where it divides most evenly. The stake may be zero, since flow also
/// splits to fit into room that has no price yet.
/// The splits of the sides `above` are left out, since a relaxed row need not hold for the averages.
std::vector<Candidate> divided_flows(const DualState& state, const std::vector<Side>& above);

/// The row that holds on this side of a split on a commodity. A simple route leaves a node at most once, so the upper
/// side limits the other arcs out of the arc's tail. Neither side then makes a length negative.
Cut flow_limit(const Network& network, const Side& side);

}  // namespace ndcl

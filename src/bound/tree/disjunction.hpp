#pragma once

#include <cstdint>
#include <vector>

#include "bound/relaxation/dual_state.hpp"
#include "cuts/cut.hpp"

namespace ndcl {

/// Parts the designs by a design variable, or by the copies of a commodity on an arc.
struct Disjunction {
  [[nodiscard]] bool is_on_flow() const { return use.commodity.exists(); }
  friend bool operator==(const Disjunction&, const Disjunction&) = default;

  VariableId variable{};  ///< Either this, or `use`.
  ArcUse use{};
  std::int64_t most_below = 0;  ///< The lower branch has at most so many, and the upper one more.
};

struct Branch {
  Disjunction disjunction{};
  bool upper = false;
};

/// A disjunction, of which the averaged solution is on neither branch.
struct Candidate {
  Disjunction disjunction{};
  double stake = 0;  ///< The money that hangs on one unit or copy.
  double down = 0;   ///< How far the averaged solution is from the lower branch.
  double up = 0;
};

/// The fractional design variables that cost something. Each disjunction lies inside its variable's range.
std::vector<Candidate> fractional_links(const DualState& state);

/// For each commodity whose flow divides: the arc where it divides most evenly. The stake may be zero, since flow also
/// divides to fit into room that has no price yet.
/// The disjunctions of the branches `above` are left out, since a relaxed row need not hold for the averages.
std::vector<Candidate> divided_flows(const DualState& state, const std::vector<Branch>& above);

/// The row that holds on this branch of a disjunction on a commodity. A simple route leaves a node at most once, so the
/// upper branch limits the other arcs out of the arc's tail. Neither branch then makes a length negative.
Cut flow_limit(const Network& network, const Branch& branch);

}  // namespace ndcl

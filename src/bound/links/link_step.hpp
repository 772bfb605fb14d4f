#pragma once

#include <array>
#include <utility>
#include <vector>

#include "bound/links/sizing_subproblem.hpp"
#include "bound/relaxation/dual_state.hpp"
#include "bound/relaxation/step_control.hpp"

namespace ndcl {

/// One thread's working space for step_links(). The arrays are by slot of a link.
struct LinkScratch {
  std::vector<double> heights;  ///< w = floor + max(0, height - zeta * slope)
  std::vector<double> slopes;
  std::vector<double> floors;
  std::vector<double> counts;
  std::vector<double> changes;
  std::vector<std::pair<int, int>> twins;
  Knapsacks knapsacks;
  SizingSubproblem sizing;
};

/// The projected subgradient step on these links' multipliers, from the centre to the trial point:
///
///     w     = max(0, w_centre     + t max(d / mean d, a floor) (flow - zeta packed))
///     alpha = max(0, alpha_centre + t (load - zeta capacity) / mean d)
///
/// zeta is the least value at which a link's income is within its cost. The step also averages the flows, the packings
/// and the design, and sets the lengths of the links' slots. It returns the sum of the links' terms of the Lagrangian.
double step_links(DualState& state, IndexRange<LinkId> links, StepRule rule, const StepParameters& parameters,
                  LinkScratch& scratch);

}  // namespace ndcl

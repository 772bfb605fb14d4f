#pragma once

#include <cstdint>
#include <limits>

// Every tolerance on which a bound, a verdict or an exported model depends. Each is relative unless it says otherwise.
// Loads and designs' costs need none: they are exact.
namespace ndcl::tolerance {

// What "optimal" means.

/// Where costs have no step, a bound this close to the cost proves optimality. A bound in floating point never meets
/// the cost exactly, and this is some way above bound_round_off() on all but the largest instances.
inline constexpr double optimality = 1e-9;
/// Costs have no step if the greatest one is below this, as an absolute value, and a cost or a demand was computed in
/// floating point. Such a step is an accident of the last digit, and no bound could prove anything to it.
inline constexpr double finest_computed_step = 1e-6;
/// A number counts as computed if it has this many significant digits, which is what a spreadsheet writes, and more
/// decimals than this, which no price or weight has.
inline constexpr int computed_digits = 15;
inline constexpr int most_stated_decimals = 6;

// Numbers in files.

/// A sum of decimals in floating point may be this far from the decimal that it stands for, as 0.1 + 0.2 is from 0.3.
/// A stated bound that is this little above a multiple of the step, and by less than half a step, is that multiple.
inline constexpr double written_sum = 1e-14;
/// A stated cost or load may be this far from the true one, since other programs print ten digits. A cost must also be
/// within half a step, where written_sum allows.
inline constexpr double stated_value = 1e-9;

// The bound.

/// What an exact pass takes off the Lagrangian, relative to the size of its terms. A sum of n doubles is off by at
/// most n epsilons, and a bound is a sum over commodities of sums over nodes, plus one over arcs of sums over
/// commodities and cuts. The constant part covers the checker's shrinking of the prices, with room to spare.
constexpr double bound_round_off(std::int64_t nodes_arcs_commodities_and_cuts) {
  return std::numeric_limits<double>::epsilon() * static_cast<double>(2048 + 2 * nodes_arcs_commodities_and_cuts);
}
/// The checker shrinks all prices by 2 to the minus this, or 1.1e-13. The Lagrangian is concave, so that costs at most
/// the same share of the bound. In return, an arc whose prices add up to its fixed cost but for round-off does not
/// lower the bound, which it would by far more if the arc is dear or has many units.
inline constexpr int price_shrink_bits = 43;
/// An exact pass seeks no path that beats the known one by less than this, and takes as much off the known length.
/// Otherwise round-off, some tens of epsilons along a path, would have it search through all the paths that tie.
inline constexpr double path_tie = 1e-14;
/// With a price on a limit, a path's estimate is a difference of two sums. It is lowered by this share of both, which
/// is more than a path through ten million nodes can lose in round-off.
inline constexpr double priced_limit = 4e-9;

/// Cuts leave this share of what they take off an arc's length, so that round-off cannot make the length negative.
inline constexpr double length_margin = 1e-9;
/// The cost of building and filling every arc is raised by this, more than 50 million long doubles can lose in a sum.
inline constexpr double cost_ceiling = 1e-9;
/// A border's shortfall must be this share of its demand for prices in floating point to prove it.
inline constexpr double least_shortfall = 1e-11;

// The search.

/// The search keeps its cost up by increments, so the gate prices exactly any plan that comes this near the best.
inline constexpr double running_cost = 1e-9;
/// The steps of a catalogue are sums of some tens of costs in floating point, so nearer ones may be in the wrong order.
inline constexpr double staircase = 1e-13;

// Exported models.

/// Reducing a model uses shortest paths in floating point, and keeps whatever comes this near to being needed.
inline constexpr double reduction = 1e-9;
/// The row of a knapsack has its right side raised by this, since its coefficients are quotients in floating point.
inline constexpr double knapsack_row = 1e-12;
/// The coefficient of the units in that row. Good prices make many packings worth nearly the same, and at a scale of 1
/// their differences are about a solver's tolerance: HiGHS 1.15's presolve then loses the optimum.
inline constexpr double knapsack_row_scale = 1 << 14;
/// No row has a larger coefficient. Solvers test rows to about 1e-7, as an absolute value, and round-off in a row near
/// 2^30 exceeds that: CBC then loses the optimum, or finds no solution at all.
inline constexpr std::int64_t largest_coefficient = 1 << 20;
/// The start must satisfy each row to this share of the row's terms, some of which are rounded.
inline constexpr double start_in_row = 1e-12;
/// A smaller share of a knapsack's row is left out, which only weakens it. Solvers drop or refuse tiny coefficients.
inline constexpr double least_coefficient = 1e-8;
/// How far from a whole number a solver lets an integer variable be, as an absolute value: the default of Gurobi and
/// CPLEX, which is the loosest of the five.
inline constexpr double solver_integrality = 1e-5;
/// A value in a solver's file is whole if it is this near, as an absolute value. Printing adds to the solver's own.
inline constexpr double solver_value = 10 * solver_integrality;

}  // namespace ndcl::tolerance

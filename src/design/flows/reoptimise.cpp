#include "design/flows/reoptimise.hpp"

#include "design/flows/flow_program.hpp"
#include "design/routing/repair.hpp"

namespace ndcl {
namespace {

constexpr double most_time_left = 0.7;  // Of the run. What is not rounded and repaired by the deadline is lost.

}  // namespace

Plan reoptimise_flows(const Routing& routing, const Guide& guide, const DesignParameters& parameters, Random& random,
                      const Budget& budget) {
  const double t0 = budget.deadline().seconds();
  const Budget pivoting = budget.leaving_time(most_time_left);
  FlowProgram program(routing, guide.searched(), pivoting);
  const bool solved = program.solve();
  const double t1 = budget.deadline().seconds(), lp = program.cost();
  Routing rounded(routing.network(), program.round());
  const double t2 = budget.deadline().seconds();
  Penalty penalty(routing.network(), parameters.penalty);
  penalty.set_weights(parameters.penalty.strict_weight, guide);
  Repair repair(rounded, penalty, guide, parameters.repair, random, budget.deadline());
  const bool ok = repair.complete() && std::ssize(rounded.overloaded_links()) <= parameters.annealing.most_repaired && repair.remove_overload();
  if (getenv("DBG")) fprintf(stderr, "pieces %zu now %.0f over %zu lp %.0f %d round %.0f %d  t %.4f %.4f %.4f at %.2f\n", routing.pieces().size(), routing.cost(), routing.overloaded_links().size(), lp, solved, rounded.cost(), ok, t1 - t0, t2 - t1, budget.deadline().seconds() - t2, t0);
  if (!ok) return {};
  return {rounded.pieces(), rounded.cost()};
}

}  // namespace ndcl

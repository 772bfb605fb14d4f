#include "design/flows/reoptimise.hpp"

#include "design/flows/flow_program.hpp"
#include "design/routing/repair.hpp"

namespace ndcl {
namespace {

constexpr double most_time_left = 0.7;  // Of the run. What is not rounded and repaired by the deadline is lost.

}  // namespace

Plan reoptimise_flows(const Routing& routing, const Guide& guide, const DesignParameters& parameters, Random& random,
                      const Budget& budget) {
  const Budget pivoting = budget.leaving_time(most_time_left);
  FlowProgram program(routing, guide.searched(), pivoting);
  program.solve();
  Routing rounded(routing.network(), program.round(), routing.plan().units);
  Penalty penalty(routing.network(), parameters.penalty);
  penalty.set_weights(parameters.penalty.strict_weight, guide);
  Repair repair(rounded, penalty, guide, parameters.repair, random, budget.deadline());
  if (!repair.complete() || rounded.faults() > parameters.annealing.most_repaired || !repair.remove_faults()) return {};
  return rounded.plan();
}

}  // namespace ndcl

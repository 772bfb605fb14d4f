#include <algorithm>

#include "ndcl/appraisal.hpp"
#include "ndcl/check.hpp"
#include "ndcl/errors.hpp"
#include "rules/protection/model/walks.hpp"
#include "what_if/differences.hpp"

namespace ndcl {

Design known_part(const Instance& instance, Design design) {
  const auto is_unknown_arc = [&](int arc) { return arc < 0 || arc >= instance.arc_count(); };
  const auto dropped = std::erase_if(design.routes, [&](const Route& route) {
    return route.commodity < 0 || route.commodity >= instance.commodity_count() || route.count < 1 ||
           route.count > limits::copies || std::ranges::any_of(arcs_with_backup(route), is_unknown_arc);
  });
  std::erase_if(design.open_arcs, [&](const OpenArc& open) {
    return is_unknown_arc(open.arc) || std::ranges::any_of(built_sizes(open), [&](const BuiltSize& built) {
             return built.size < 0 || built.size >= instance.arcs()[open.arc].size_count() || built.units < 0;
           });
  });
  for (OpenArc& open : design.open_arcs) {
    if (dropped > 0) open.load.reset();  // It may have counted those routes.
  }
  return design;
}

Solution appraise(const Instance& instance, const Design& design) {
  Solution solution{.design = known_part(instance, design), .stopped = StopReason::converged};
  solution.broken_rules = check(instance, design).violations;
  if (solution.broken_rules.empty()) solution.status = Status::feasible;
  // An arc that carries load is open, with no units if the design does not list it.
  std::vector<bool> is_open(instance.arcs().size());
  for (const OpenArc& open : solution.design->open_arcs) is_open[open.arc] = true;
  for (const Route& route : solution.design->routes) {
    for (const int arc : arcs_with_backup(route)) {
      if (!is_open[arc]) solution.design->open_arcs.push_back({arc, 0});
      is_open[arc] = true;
    }
  }
  cost_of(instance, *solution.design).state_in(solution);
  return solution;
}

Outcome compare_designs(const Instance& instance, const Solution& before, const Solution& after, std::string name) {
  if (!before.design || !after.design) throw InputError("only results with a design can be compared");
  Outcome outcome{{std::move(name)}, after};
  describe_differences(instance, {*before.design, cost_of(instance, *before.design)}, Variant(instance, {}, nullptr),
                       cost_of(instance, *after.design), outcome);
  return outcome;
}

}  // namespace ndcl

#include "solver/solver.hpp"

#include <cmath>
#include <utility>

#include "engine/run.hpp"
#include "ndcl/check.hpp"
#include "ndcl/errors.hpp"
#include "ndcl/split.hpp"
#include "runtime/invariants.hpp"

namespace ndcl {
namespace {

Options with_split_start(const Instance& instance, Options options) {
  if (options.start) options.start = in_split_copies(instance, std::move(*options.start));
  return options;
}

}  // namespace

Solution confirmed(const Instance& instance, const Options& options, Solution solution) {
  const bool has_tree = solution.branches > 0 || (solution.certificate && !solution.certificate->tree.nodes.empty());
  if (solution.status == Status::infeasible && has_tree) {
    ensure(solution.certificate.has_value(), "a tree that proves infeasibility has kept its proof");
    const CertificateReport report = check_certificate(instance, *solution.certificate);
    if (report.refusal || !std::isinf(report.proven_bound))
      throw InternalError("a proof of infeasibility failed its check: " +
                          report.refusal.value_or("it is only a bound"));
  }
  if (!options.certificate) solution.certificate.reset();
  return solution;
}

Solution solve_warm(const Instance& instance, const Options& options, const WarmStart* from, WarmStart* to) {
  return confirmed(instance, options, run_solve(instance, options, {}, from, to));
}

Solution bound_warm(const Instance& instance, const Options& options, const WarmStart* from) {
  return confirmed(instance, options, run_bound(instance, options, {}, from));
}

std::optional<Design> rework(const Instance& instance, const Rework& task, const Deadline& deadline) {
  return run_rework(instance, task, {}, deadline);
}

Solution solve(const Instance& instance, const Options& options) {
  const Options own = with_split_start(instance, options);
  std::optional<double> start_cost;
  if (own.start) {
    if (const CheckReport report = check(instance, *own.start); report.valid()) start_cost = report.cost();
  }
  Solution solution = solve_warm(instance, own, nullptr, nullptr);
  solution.start_cost = start_cost;
  return solution;
}

Solution bound(const Instance& instance, const Options& options) {
  return bound_warm(instance, with_split_start(instance, options), nullptr);
}

}  // namespace ndcl

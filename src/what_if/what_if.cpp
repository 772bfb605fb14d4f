#include "ndcl/what_if.hpp"

#include <fmt/format.h>

#include <mutex>
#include <unordered_set>

#include "io/text_file.hpp"
#include "ndcl/check.hpp"
#include "ndcl/errors.hpp"
#include "ndcl/split.hpp"
#include "ndcl/usage.hpp"
#include "runtime/parallel.hpp"
#include "what_if/base_routes.hpp"
#include "what_if/differences.hpp"
#include "what_if/solve_variant.hpp"

namespace ndcl {
namespace {

/// Going back to the base's routes can itself find a cheaper base. After this many restatements it is left out.
constexpr int calming_passes = 3;

void require_distinct_names(const std::vector<Scenario>& scenarios) {
  std::unordered_set<std::string_view> names;
  for (const Scenario& scenario : scenarios) {
    if (!names.insert(scenario.name).second)
      throw InputError(fmt::format("two scenarios have the name {}", excerpt(scenario.name)));
  }
}

/// A certificate of another instance is a hint and no more.
WarmStart start_from(const Certificate& certificate, const Instance& instance) {
  WarmStart start{.dual = {.prices = certificate}};
  if (const CertificateReport report = check_certificate(instance, certificate); !report.refusal)
    start.certified = report.proven_bound;
  return start;
}

Paid paid_for(const Instance& instance, const Design& design) {
  Paid paid;
  paid.units.resize(instance.arcs().size());
  for (const OpenArc& open : design.open_arcs) {
    paid.units[open.arc].resize(instance.arcs()[open.arc].size_count());
    for (const auto [size, units] : built_sizes(open)) paid.units[open.arc][size] = units;
  }
  for (const HubUsage& hub : open_hubs(instance, design)) paid.hubs.push_back(hub.node);
  return paid;
}

double paid_cost(const Variant& home) {
  Exact cost;
  for (int index = 0; index < home.instance().arc_count(); ++index) {
    const Arc& arc = home.instance().arcs()[index];
    OpenArc built{index, 0};
    for (int size = 0; size < arc.size_count(); ++size) built.sizes.push_back({size, home.standing(index).paid(size)});
    cost += building_cost(arc, built);
  }
  for (int index = 0; index < home.instance().node_count(); ++index) {
    if (home.is_paid_hub(index)) cost += Exact(home.instance().nodes()[index].hub_cost);
  }
  return cost.nearest();
}

}  // namespace

WhatIf::WhatIf(Instance instance, const Options& options, const BaseOptions& base)
    : instance_(std::make_shared<const Instance>(std::move(instance))) {
  validate(options);
  auto warm = std::make_shared<WarmStart>();
  std::optional<WarmStart> given;
  if (base.multipliers) given = start_from(*base.multipliers, *instance_);
  Options rest = options;
  if (rest.start) rest.start = in_split_copies(*instance_, std::move(*rest.start));
  rest.started = options.started.value_or(std::chrono::steady_clock::now());
  if (base.as_built && !options.start) {
    Options first = rest;
    first.time_limit *= 0.7;
    base_ = solve_variant({*instance_, {}, paid_.get()}, first, *instance_, given ? &*given : nullptr, warm.get());
    rest.start = base_.design;
  }
  if (base.as_built && rest.start) {
    if (const CheckReport report = check(*instance_, *rest.start); !report.valid())
      throw InputError("the design that is taken as built is not valid: " + report.violations.front());
    paid_ = std::make_shared<const Paid>(paid_for(*instance_, *rest.start));
    given.reset();  // Those multipliers are for fixed costs that are now gone.
  }
  if (!base.as_built || paid_)
    base_ = solve_variant({*instance_, {}, paid_.get()}, rest, *instance_, given ? &*given : nullptr, warm.get());
  warm_ = std::move(warm);
}

const Instance& WhatIf::instance() const { return *instance_; }

const Solution& WhatIf::base() const { return base_; }

Comparison WhatIf::run(const std::vector<Scenario>& scenarios, const Options& options) {
  return compare(scenarios, solve_all(scenarios, options));
}

Solution WhatIf::solve(const Scenario& scenario, const Options& options) const {
  Options own = options;
  own.started = std::chrono::steady_clock::now();
  own.start = base_.design;
  own.on_progress = nullptr;
  own.on_design = nullptr;
  validate(own);
  const Variant variant(*instance_, scenario, paid_.get());
  const bool same = variant.against({*instance_, {}, paid_.get()}).same();
  Solution solution = same ? base_ : solve_variant(variant, own, *instance_, warm_.get(), nullptr);
  if (same) solution.seconds = 0;
  solution.history.clear();
  solution.arc_worths.clear();
  return solution;
}

Solutions WhatIf::solve_all(const std::vector<Scenario>& scenarios, const Options& options, Solutions known,
                            const std::function<void(std::size_t, const Solution&)>& on_finished) const {
  validate(options);
  require_distinct_names(scenarios);
  known.resize(scenarios.size());
  std::vector<std::size_t> open;
  for (std::size_t index = 0; index < scenarios.size(); ++index) {
    if (known[index]) continue;
    edit(*instance_, scenarios[index]);  // A bad scenario is reported before any time is spent.
    open.push_back(index);
  }
  std::atomic<std::size_t> next = 0;
  std::mutex finishing;
  const auto work = [&](const Options& each) {
    for (std::size_t at = next++; at < open.size() && !(options.interrupt && *options.interrupt); at = next++) {
      Solution solution = solve(scenarios[open[at]], each);
      if (solution.stopped == StopReason::interrupted && options.interrupt && *options.interrupt) return;
      const std::scoped_lock lock(finishing);
      if (on_finished) on_finished(open[at], solution);
      known[open[at]] = std::move(solution);
    }
  };
  with_threads(options.threads, [&] {
    const int workers = static_cast<int>(std::clamp<std::size_t>(open.size(), 1, thread_count()));
    Options each = options;
    each.threads = thread_count() / workers;
    run_tasks(workers, [&](int /*worker*/) {
      try {
        work(each);
      } catch (...) {
        next = open.size();
        throw;
      }
    });
  });
  return known;
}

Comparison WhatIf::compare(const std::vector<Scenario>& scenarios, Solutions solutions) {
  require_distinct_names(scenarios);
  solutions.resize(scenarios.size());
  const Variant home(*instance_, {}, paid_.get());
  Comparison result{.base = base_};
  Solution& base = result.base;
  const auto improves_base = [&](const Variant& variant, const Outcome& outcome) {
    const bool better = home.borrow(variant.instance(), outcome.solution.design, base, false);
    if (better) result.improved_by = outcome.scenario.name;
    return better;
  };
  for (std::size_t index = 0; index < scenarios.size(); ++index) {
    if (!solutions[index]) {
      result.pending.push_back(scenarios[index].name);
      continue;
    }
    Outcome& outcome = result.outcomes.emplace_back(Outcome{scenarios[index], std::move(*solutions[index])});
    const Variant variant(*instance_, outcome.scenario, paid_.get());
    if (!variant.reprice(outcome.solution))
      throw InputError(fmt::format("the design given for scenario {} is not feasible", excerpt(outcome.scenario.name)));
    improves_base(variant, outcome);
    if (!variant.against(home).harder) take_bound(outcome.solution, base);
  }

  bool restate = true;
  for (int pass = 0; std::exchange(restate, false); ++pass) {
    home.settle(base);
    const OptimumRange base_range = home.range(base);  // If the base changes below, the pass is repeated.
    for (Outcome& outcome : result.outcomes) {
      outcome = {std::move(outcome.scenario), std::move(outcome.solution)};
      Solution& solution = outcome.solution;
      const Variant variant(*instance_, outcome.scenario, paid_.get());
      const Relation relation = variant.against(home);
      if (pass < calming_passes && solution.design && base.design)
        variant.offer(with_base_routes(variant, *solution.design, *instance_, *base.design), solution, true);
      variant.borrow(*instance_, base.design, solution, true);
      if (!relation.easier) take_bound(base, solution);
      variant.settle(solution);
      describe_differences(variant, relation, *instance_, base, base_range, outcome);
      restate = improves_base(variant, outcome) || restate;
    }
  }
  if (result.improved_by) result.earlier_base_cost = base_.cost;
  if (paid_) {
    result.paid_cost = paid_cost(home);
    result.paid_hubs = paid_->hubs;
  }
  base_ = base;
  return result;
}

}  // namespace ndcl

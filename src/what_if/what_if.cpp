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
#include "what_if/reconcile.hpp"
#include "what_if/solve_scenario.hpp"
#include "what_if/solve_variant.hpp"

namespace ndcl {
namespace {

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

/// The user's design takes the place of the one that was found. The bound stays.
void keep_given(const Variant& home, const Design& given, Solution& solution) {
  const std::optional<Exact> bound = home.range(solution).bound;
  const DesignCost cost = home.cost(given);
  solution.design = given;
  cost.state_in(solution);
  home.settle(solution, {bound, cost.total()});
}

std::shared_ptr<const StudyBase> solve_base(Instance stated, Options options, const BaseOptions& base) {
  validate(options);
  if (!(base.change_cost >= 0 && base.change_cost <= limits::magnitude))
    throw InputError(fmt::format("the change cost must be from 0 to {:g}", limits::magnitude));
  if (base.keep_base && !options.start) throw InputError("a base can be kept only if its design is given");
  const auto terms = std::make_shared<StudyTerms>(std::move(stated));
  const Instance& instance = terms->instance;
  const bool is_built = base.as_built || base.frozen;
  options.started = options.started.value_or(std::chrono::steady_clock::now());
  if (options.start) {
    options.start = in_split_copies(instance, std::move(*options.start));
    terms->given = as_given(instance, *options.start);
  }
  if (options.start && !terms->given && (is_built || base.keep_base)) {
    throw InputError(fmt::format("the design that is {} is not valid: {}", is_built ? "taken as built" : "to be kept",
                                 check(instance, *options.start).violations.front()));
  }
  terms->threads = options.threads;
  terms->keeps_given = base.keep_base;
  terms->change_cost = base.change_cost;
  std::optional<WarmStart> given;
  if (base.multipliers) given = start_from(*base.multipliers, instance);
  const auto solve = [&](const Options& limits) {
    // The base loses no demand, so its run need not offer to.
    const Variant home(Edit(instance, {}).whole(), terms->paid(), {}, 0);
    return solve_variant(home, limits, {instance, given ? &*given : nullptr, &terms->warm, limits.start});
  };
  Solution solution;
  if (is_built && !options.start) {
    Options first = options;
    first.time_limit *= 0.7;
    solution = solve(first);
    options.start = solution.design;
  }
  if (is_built && options.start) {
    terms->built = paid_for(instance, *options.start);
    terms->built->is_frozen = base.frozen;
    given.reset();  // Those multipliers are for fixed costs that are now gone.
  }
  if (!is_built || terms->built) solution = solve(options);
  if (base.keep_base) keep_given({instance, {}, terms->paid()}, *terms->given, solution);
  return std::make_shared<const StudyBase>(terms, std::move(solution));
}

/// For one scenario.
Options from_now(Options options) {
  validate(options);
  options.started = std::chrono::steady_clock::now();
  options.on_design = nullptr;
  return options;
}

}  // namespace

WhatIf::WhatIf(std::shared_ptr<const StudyBase> base) : kept_(std::move(base)), base_(kept_->solution) {}

WhatIf::WhatIf(Instance instance, const Options& options, const BaseOptions& base)
    : WhatIf(solve_base(std::move(instance), options, base)) {}

const Instance& WhatIf::instance() const { return kept_->terms->instance; }

const Solution& WhatIf::base() const { return base_; }

Comparison WhatIf::run(const std::vector<Scenario>& scenarios, const Options& options) {
  return compare(scenarios, solve_all(scenarios, options));
}

Solution WhatIf::solve(const Scenario& scenario, const Options& options) const {
  Options own = from_now(options);
  own.on_progress = nullptr;
  return solve_scenario(*kept_, scenario, own);
}

Outcome WhatIf::answer(const Scenario& scenario, const Options& options) const {
  Outcome outcome{scenario, solve_scenario(*kept_, scenario, from_now(options))};
  state_against(*kept_, kept_->variant(scenario), outcome);
  return outcome;
}

bool WhatIf::admits(const Scenario& scenario, const Design& design) const {
  return kept_->variant(scenario).fit(design).has_value();
}

Solutions WhatIf::solve_all(const std::vector<Scenario>& scenarios, const Options& options, Solutions known,
                            const std::function<void(std::size_t, const Solution&)>& on_finished) const {
  validate(options);
  require_distinct_names(scenarios);
  known.resize(scenarios.size());
  std::vector<std::size_t> open;
  for (std::size_t index = 0; index < scenarios.size(); ++index) {
    if (!known[index]) open.push_back(index);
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
    // A bad scenario is reported before any time is spent.
    run_tasks_in_order(static_cast<int>(open.size()),
                       [&](int at) { changed_instance(instance(), scenarios[open[at]]); });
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
  Comparison result;
  for (std::size_t index = 0; index < scenarios.size(); ++index) {
    if (solutions[index]) {
      result.outcomes.push_back({scenarios[index], std::move(*solutions[index])});
    } else {
      result.pending.push_back(scenarios[index].name);
    }
  }
  with_threads(kept_->terms->threads, [&] { kept_ = reconcile(kept_, result); });
  base_ = kept_->solution;
  return result;
}

}  // namespace ndcl

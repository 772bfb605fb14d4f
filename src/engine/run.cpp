#include "engine/run.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <limits>
#include <utility>

#include "bound/relaxation/readings.hpp"
#include "engine/branching.hpp"
#include "engine/design_search.hpp"
#include "engine/incumbent.hpp"
#include "engine/rounded_run.hpp"
#include "engine/schedule.hpp"
#include "graph/only_paths.hpp"
#include "graph/shortest_paths.hpp"
#include "model/numbers/tolerances.hpp"
#include "ndcl/check.hpp"

namespace ndcl {
namespace {

// Checking and writing the result, and giving the memory back, take this long after the run.
constexpr double closing_seconds_per_arc = 2e-7;
constexpr double closing_seconds_per_copy = 5e-6;
constexpr double most_closing_share = 0.1;  // Of the time limit, so that a very short one still leaves a run.

/// Whether the design surely has the cheapest units for its loads, and the checker can see that. With a catalogue, the
/// steps must all be listed, be few enough for the checker, and differ by more than round-off.
bool is_cheapest_installation(const Network& network, const Design& design) {
  constexpr double most_units = 256;
  const Instance& instance = network.instance;
  return std::ranges::all_of(design.open_arcs, [&](const OpenArc& open) {
    const Link& link = network.links[LinkId(open.arc)];
    if (link.is_plain()) return true;
    const double load = open.load.value_or(0) * instance.load_scale();
    double units = 0;
    for (const UnitSize& size : link.catalogue().sizes) {
      if (size.max_units > 0)
        units += std::min(static_cast<double>(size.max_units), 1 + load / static_cast<double>(size.capacity));
    }
    const double round_off = tolerance::staircase * link.install_for(static_cast<Load>(load)).cost;
    return link.staircase->is_exact() && units <= most_units &&
           (instance.cost_step() == 0 || round_off < instance.cost_step());
  });
}

/// One run: the bound and the search, in turns.
class Run {
 public:
  Run(const Instance& instance, const Options& options, const Parameters& parameters, IsSatisfied is_satisfied = {})
      : options_(options),
        parameters_(parameters),
        deadline_(options.started.value_or(Deadline::Clock::now()), options.time_limit, options.interrupt),
        network_(instance),
        graphs_(network_),
        pricer_(network_, graphs_, deadline_),
        root_(network_, pricer_, options, parameters.bound, deadline_),
        incumbent_(network_, options, deadline_, std::move(is_satisfied)),
        branching_(network_, options, parameters.bound.tree, incumbent_, deadline_) {
    const double closing = closing_seconds_per_arc * network_.arc_count() +
                           closing_seconds_per_copy * static_cast<double>(network_.copies);
    deadline_.reserve(std::min(closing, most_closing_share * options.time_limit));
  }

  Solution solve(const WarmStart* warm) {
    Paths start = take_start();
    const bool has_feasible_start = incumbent_.has_plan();
    if (network_.stated().has_only_optional_demand()) offer(Design{});
    advance();
    seek_only_design();
    if (warm != nullptr && warm->certified && !root_.proven().infeasibility)
      incumbent_.offer_certified(*warm->certified);
    if (warm != nullptr && !is_over() && has_iterations()) {
      root_.resume(warm->dual);
      advance();
    }
    if (is_over()) return finish(0);
    DesignSearch search(graphs_, root_.relaxation(), incumbent_, options_, parameters_, deadline_);
    if (warm != nullptr && options_.start) search.warm_start(start, warm->gap, warm->moves);
    if (!has_feasible_start) search.repair_paths(std::move(start));
    run_rounds(&search);
    Solution solution = finish(search.moves());
    if (solution.status == Status::unknown) solution.overloads = search.least_overloads();
    return solution;
  }

  Solution bound() {
    take_start();  // It lets the gap target end the run.
    advance();
    seek_only_design();
    run_rounds(nullptr);
    Solution solution = finish(0);
    if (only_design_) solution.stopped = StopReason::converged;
    drop_design(solution);
    if (solution.status != Status::infeasible) solution.status = Status::unknown;
    return solution;
  }

  [[nodiscard]] WarmStart warm_start(std::int64_t moves) const {
    return {root_.proven().bound ? root_.snapshot() : DualStart{},
            incumbent_.has_plan() && root_.proven().bound ? incumbent_.gap() : 0, moves};
  }

 private:
  /// The start's paths, if there is one.
  Paths take_start() {
    return options_.start || network_.copies == 0 ? offer(options_.start.value_or(Design{})) : Paths{};
  }

  /// Offers the design to the gate if it is feasible as it stands, and returns its paths.
  Paths offer(const Design& design) {
    Paths paths = to_paths(network_, network_.rewriting->rewrite(design));
    incumbent_.offer(as_plan(paths));
    return paths;
  }

  /// None unless the paths are feasible as they stand.
  [[nodiscard]] Plan as_plan(const Paths& paths) const {
    if (std::any_of(paths.begin(), paths.end(), [](const Path& path) { return path.empty(); })) return {};
    const CheckReport report = check(network_.stated(), network_.rewriting->restore(to_design(network_, paths)));
    return report.valid() ? Plan{paths, report.cost()} : Plan{};
  }

  /// If no commodity has a choice, the first paths are the only design. That proves it optimal at any size of cost,
  /// which a bound in floating point cannot. It is what branching on every link would show, so it is off with that.
  void seek_only_design() {
    const ByCommodity<Path>& paths = root_.relaxation().paths();
    if (is_over() || !may_branch() || !are_only_paths(network_, paths, deadline_)) return;
    const Plan plan = as_plan(for_each_copy(network_, paths));
    only_design_ = plan.exists() && is_cheapest_installation(network_, to_design(network_, plan.paths));
    if (only_design_) incumbent_.offer_only(plan);
  }

  [[nodiscard]] std::int64_t iterations() const { return root_.iterations() + branching_.iterations(); }
  [[nodiscard]] std::int64_t iterations_left() const {
    return options_.iterations.value_or(std::numeric_limits<std::int64_t>::max()) - iterations();
  }
  [[nodiscard]] bool has_iterations() const { return iterations_left() > 0; }
  [[nodiscard]] bool is_over() const { return !root_.usable() || incumbent_.done() || deadline_.passed(); }

  void advance(const std::function<bool()>& goes_on = {}) {
    root_.advance(iterations_left(), goes_on);
    incumbent_.offer(root_);
  }

  [[nodiscard]] bool may_branch() const { return options_.branch && !options_.cuts; }

  /// Without a search, the bound alone.
  void run_rounds(DesignSearch* search) {
    Schedule schedule(options_.iterations, search != nullptr, parameters_, deadline_);
    while (!is_over() && schedule.begin_round()) {
      if (search != nullptr && !incumbent_.has_plan()) {
        search->repair_paths({}, schedule.repair_budget());
        schedule.share_what_is_left();
      }
      raise_bound(schedule);
      if (search != nullptr) improve(*search, schedule);
      if (root_.usable() && root_.converged() && has_nothing_to_gain(search != nullptr)) return;
    }
  }

  /// Steps and cuts at the root, and then one tree if the root has tailed off.
  void raise_bound(const Schedule& schedule) {
    const auto within = [&](double share) {
      return !is_over() && has_iterations() && schedule.used(iterations()) < share;
    };
    const auto root_share = [&] { return schedule.root_share(root_, incumbent_.gap()); };
    const auto wants_tree = [&] { return may_branch() && (root_.tails_off() || root_.converged()); };
    const auto tree_goes_on = [&](double closed) { return within(schedule.tree_share(closed, search_has_stalled_)); };

    const auto root_goes_on = [&] { return within(wants_tree() ? schedule.share_before_tree() : root_share()); };
    while (root_goes_on()) advance(root_goes_on);
    if (!wants_tree() || !tree_goes_on(0)) return;
    branching_.run(root_.relaxation(), iterations_left(), tree_goes_on);
    // What the tree leaves of the round goes to the search if that can use it, and else back to the root.
    while (!schedule.is_shared() && within(root_share())) advance();
  }

  void improve(DesignSearch& search, const Schedule& schedule) {
    const double cost = incumbent_.plan().cost;
    const std::int64_t moves = search.moves();
    if (!is_over()) search.improve(schedule.search_budget(), schedule.is_last_round());
    search_has_stalled_ = incumbent_.has_plan() && incumbent_.plan().cost == cost && search.moves() > moves;
    if (is_over() || incumbent_.has_plan()) return;
    root_.seek_shortage();
    incumbent_.offer(root_);
  }

  /// Once the root has converged.
  [[nodiscard]] bool has_nothing_to_gain(bool has_search) const {
    if (!has_search) return !may_branch() || branching_.stuck();
    // Where the costs' step is finer than the bound's round-off, no proof will come to end a run that has no limit.
    return !options_.iterations && std::isinf(deadline_.limit()) && incumbent_.is_gap_round_off();
  }

  [[nodiscard]] StopReason stop_reason() const {
    if (const std::optional<StopReason> done = incumbent_.done()) return *done;
    if (deadline_.interrupted()) return StopReason::interrupted;
    if (deadline_.passed()) return StopReason::time_limit;
    return has_iterations() ? StopReason::converged : StopReason::iteration_limit;
  }

  Solution finish(std::int64_t moves) {
    incumbent_.audit_against(root_.relaxation().pool());
    Solution solution = incumbent_.result();
    solution.stopped = stop_reason();
    solution.iterations = iterations();
    solution.moves = moves;
    solution.cuts = root_.cut_counts();
    if (solution.lower_bound) {
      solution.arc_worths = link_worths(root_.relaxation()).values();
      solution.arc_worths.resize(network_.stated().arcs().size());
    }
    solution.certificate = root_.proven().certificate;
    // Without prices, the checker adds up the units that no design can avoid. A tree's leaves have their own prices.
    if (solution.certificate ? only_design_ : branching_.proves_infeasibility())
      solution.certificate = Certificate{.capacity_prices = std::vector<double>(network_.arcs.size())};
    if (solution.certificate) {
      solution.certificate->instance = fingerprint(network_.stated());
      solution.certificate->lower_bound = solution.lower_bound;
    }
    branching_.hand_over(root_.proven().bound, solution);
    solution.seconds = deadline_.seconds();
    return solution;
  }

  const Options& options_;
  const Parameters& parameters_;
  Deadline deadline_;
  Network network_;
  Digraphs graphs_;
  Pricer pricer_;
  RelaxAndCut root_;
  Incumbent incumbent_;
  Branching branching_;
  bool only_design_ = false;
  bool search_has_stalled_ = false;
};

}  // namespace

Solution run_solve(const Instance& instance, const Options& options, const Parameters& parameters,
                   const WarmStart* from, WarmStart* to) {
  validate(options);
  const Engine engine = [&](const Instance& model, const Options& limits, const WarmStart* start, WarmStart* end,
                            const IsSatisfied& is_satisfied) {
    Solution solution;
    with_threads(limits.threads, [&] {
      Run run(model, limits, parameters, is_satisfied);
      solution = run.solve(start);
      if (end != nullptr) *end = run.warm_start(solution.moves);
    });
    return solution;
  };
  return instance.has_rounded_loads() ? solve_rounded(instance, options, from, to, engine)
                                      : engine(instance, options, from, to, {});
}

Solution run_bound(const Instance& instance, const Options& options, const Parameters& parameters) {
  validate(options);
  const auto engine = [&](const Instance& model, const Options& limits) {
    Solution solution;
    with_threads(limits.threads, [&] { solution = Run(model, limits, parameters).bound(); });
    return solution;
  };
  return instance.has_rounded_loads() ? bound_rounded(instance, options, engine) : engine(instance, options);
}

}  // namespace ndcl

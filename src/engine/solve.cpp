#include "ndcl/solve.hpp"

#include <algorithm>
#include <cmath>

#include "engine/branching.hpp"
#include "engine/design_search.hpp"
#include "engine/incumbent.hpp"
#include "engine/warm_start.hpp"
#include "graph/only_paths.hpp"
#include "graph/shortest_paths.hpp"
#include "ndcl/check.hpp"

namespace ndcl {
namespace {

constexpr double rising_share = 0.36;      // The bound's share of a round while it rises fast,
constexpr double paying_share = 0.3;       // while it still narrows the gap,
constexpr double settled_share = 0.15;     // and after that.
constexpr double root_share = 0.06;        // Goes to the relaxation even when it is ripe for branching.
constexpr double bound_root_share = 0.15;  // The same where the bound has the whole round.
constexpr double most_branching_share = 0.6;
constexpr double branching_reward = 2;  // A tree earns this many times the share of the gap that it has closed.
constexpr int fewest_to_guide =
    40;  // Iterations. Before them the search has no guide, so an early round gives it little.

/// Each round is this much longer than all before it, and the last one ends at the limit. So there is always a
/// result worth having, yet most of the time goes into one well-planned round.
constexpr double round_growth = 7;
constexpr double moves_per_iteration = 100;

/// The schedule of one run.
class Run {
 public:
  Run(const Instance& instance, const Options& options)
      : options_(options),
        deadline_(options.started.value_or(Deadline::Clock::now()), options.time_limit, options.interrupt),
        network_(instance),
        graphs_(network_),
        pricer_(network_, graphs_, deadline_),
        dual_(network_, pricer_, options, deadline_),
        incumbent_(network_, options, deadline_),
        branching_(network_, options, incumbent_, deadline_) {
    // Checking and writing the result, and giving the memory back, take time in proportion to the size.
    const double closing = 2e-7 * network_.arc_count() + 5e-6 * static_cast<double>(network_.copies);
    deadline_.reserve(std::min(closing, 0.1 * options.time_limit));
  }

  Solution solve(const WarmStart* warm) {
    Paths start = take_start();
    advance();
    seek_only_design();
    if (warm != nullptr && !is_over() && has_iterations()) {
      dual_.resume(warm->dual);
      advance();
    }
    if (is_over()) return finish(0);
    DesignSearch search(network_, graphs_, dual_.relaxation(), incumbent_, options_, deadline_);
    if (warm != nullptr && options_.start) search.favour(start, warm->gap, warm->moves);
    if (!incumbent_.has_plan()) search.repair_paths(std::move(start));
    if (options_.iterations) {
      run_by_iterations(search);
    } else {
      run_by_clock(search);
    }
    Solution solution = finish(search.moves());
    if (solution.status == Status::unknown) solution.overloads = search.least_overloads();
    return solution;
  }

  Solution bound() {
    take_start();  // It lets the gap target end the run.
    advance();
    seek_only_design();
    for (bool rising = true; rising && !is_over() && has_iterations();) {
      const double begin = progress();
      const double end = options_.iterations
                             ? round_end(std::max(30.0, 2 * begin), static_cast<double>(*options_.iterations))
                             : round_end(std::max(0.01, 2 * begin), deadline_.limit());
      climb(begin + bound_root_share * (end - begin), end);
      rising = !dual_.converged() || (may_branch() && !branching_.stuck());
    }
    Solution solution = finish(0);
    if (only_design_) solution.stopped = StopReason::converged;
    solution.design.reset();
    solution.cost = solution.fixed_cost = solution.routing_cost = std::nullopt;
    if (solution.status != Status::infeasible) solution.status = Status::unknown;
    return solution;
  }

  [[nodiscard]] WarmStart warm_start(std::int64_t moves) const {
    return {dual_.proven().value ? dual_.snapshot() : DualStart{},
            incumbent_.has_plan() && dual_.proven().value ? incumbent_.gap() : 0, moves};
  }

 private:
  /// The start's paths. If they are feasible as they stand, they are the first incumbent.
  Paths take_start() {
    if (!options_.start && network_.copies > 0) return {};
    Paths paths = to_paths(network_, options_.start.value_or(Design{}));
    incumbent_.offer(as_plan(paths));
    return paths;
  }

  /// None unless the paths are feasible as they stand.
  [[nodiscard]] Plan as_plan(const Paths& paths) const {
    if (std::any_of(paths.begin(), paths.end(), [](const Path& path) { return path.empty(); })) return {};
    const CheckReport report = check(network_.instance, to_design(network_, paths));
    return report.valid() ? Plan{paths, report.cost()} : Plan{};
  }

  /// If no commodity has a choice, the first paths are the only design. That proves it optimal at any size of cost,
  /// which a bound in floating point cannot. It is what branching on every arc would show, so it is off with that.
  void seek_only_design() {
    const Paths& paths = dual_.relaxation().paths();
    if (is_over() || !may_branch() || !are_only_paths(network_, paths, deadline_)) return;
    const Plan plan = as_plan(for_each_copy(network_, paths));
    only_design_ = plan.exists();
    if (only_design_) incumbent_.offer_only(plan);
  }

  [[nodiscard]] std::int64_t iterations() const { return dual_.iterations() + branching_.iterations(); }
  /// In the unit that the run is planned in.
  [[nodiscard]] double progress() const {
    return options_.iterations ? static_cast<double>(iterations()) : deadline_.seconds();
  }
  [[nodiscard]] std::int64_t iterations_left() const {
    return options_.iterations.value_or(std::numeric_limits<std::int64_t>::max()) - iterations();
  }
  [[nodiscard]] bool has_iterations() const { return iterations_left() > 0; }
  [[nodiscard]] bool is_over() const { return !dual_.usable() || incumbent_.done() || deadline_.passed(); }

  void advance() {
    dual_.advance(iterations_left());
    incumbent_.offer(dual_);
  }

  [[nodiscard]] bool may_branch() const { return options_.branch && !options_.cuts; }

  /// Raises the bound until `end`: by steps and cuts, and from `earliest` on by one tree, once they are ripe for it.
  void climb(double earliest, double end) {
    const auto goes_on = [&] { return !is_over() && has_iterations() && progress() < end; };
    while (goes_on() && !dual_.converged() && !(may_branch() && dual_.ripe() && progress() >= earliest)) advance();
    if (goes_on() && may_branch())
      branching_.run(dual_.relaxation(), iterations_left(), [&](double) { return goes_on(); });
    while (goes_on() && (options_.iterations || !dual_.converged())) advance();
  }

  void improve(DesignSearch& search, double size) {
    if (!is_over()) search.improve(size);
    if (is_over() || incumbent_.has_plan()) return;
    dual_.seek_shortage();
    incumbent_.offer(dual_);
  }

  /// The end of the next round: the limit over a power of the growth, and at least `least`.
  static double round_end(double least, double limit) {
    if (std::isinf(limit)) return least * round_growth / 2;
    double end = limit;
    while (end / round_growth >= least) end /= round_growth;
    return end;
  }

  void run_by_iterations(DesignSearch& search) {
    const auto limit = static_cast<double>(*options_.iterations);
    double reached = 0;
    do {
      const double end = round_end(std::max(30.0, 2 * reached), limit);
      climb(reached + bound_root_share * (end - reached), end);
      improve(search, moves_per_iteration * (end - reached));
      reached = end;
    } while (!is_over() && reached < limit);
  }

  // The bound takes more of a round while it rises fast, while a proof is near, or while there is no design.
  void run_by_clock(DesignSearch& search) {
    while (!is_over()) {
      const double begin = deadline_.seconds();
      const double end = round_end(std::max(0.01, 2 * begin), deadline_.limit());
      const auto share = [&] {
        const double gain = dual_.recent_gain();
        if (incumbent_.gap() >= 1 && gain > 1e-3) return 0.7;
        if (dual_.iterations() < fewest_to_guide && end < deadline_.limit()) return 0.85;
        if (dual_.iterations() < 200 || gain > 0.01) return rising_share;
        if (gain > 0.02 * incumbent_.gap()) return paying_share;
        return dual_.converged() ? 0.03 : settled_share;
      };
      const auto within = [&](double part) { return !is_over() && deadline_.seconds() < begin + part * (end - begin); };
      const auto ripe = [&] { return may_branch() && incumbent_.has_plan() && dual_.ripe(); };
      while (within(ripe() ? root_share : share())) advance();
      const auto earned = [&](double closed) {
        return within(std::clamp(branching_reward * closed, settled_share, most_branching_share));
      };
      if (ripe() && earned(0)) branching_.run(dual_.relaxation(), iterations_left(), earned);
      improve(search, std::min(end, deadline_.limit()) - deadline_.seconds());
      // Where the step is finer than the bound's round-off, no proof will come to end a run that has no limit.
      if (std::isinf(deadline_.limit()) && dual_.converged() && incumbent_.is_gap_round_off()) return;
    }
  }

  [[nodiscard]] StopReason stop_reason() const {
    if (const std::optional<StopReason> done = incumbent_.done()) return *done;
    if (deadline_.interrupted()) return StopReason::interrupted;
    if (deadline_.passed()) return StopReason::time_limit;
    return has_iterations() ? StopReason::converged : StopReason::iteration_limit;
  }

  Solution finish(std::int64_t moves) {
    incumbent_.audit_against(dual_.relaxation().pool());
    Solution solution = incumbent_.result();
    solution.stopped = stop_reason();
    solution.iterations = iterations();
    solution.moves = moves;
    solution.cuts = dual_.cut_counts();
    if (solution.lower_bound) solution.arc_worths = dual_.relaxation().worths();
    solution.certificate = dual_.proven().certificate;
    if (solution.certificate) {
      // Without prices, the checker adds up the units that no design can avoid.
      if (only_design_)
        solution.certificate = Certificate{.capacity_prices = std::vector<double>(network_.arcs.size())};
      solution.certificate->instance = fingerprint(network_.instance);
      solution.certificate->lower_bound = solution.lower_bound;
    }
    branching_.hand_over(dual_.proven().value, solution);
    solution.seconds = deadline_.seconds();
    return solution;
  }

  const Options& options_;
  Deadline deadline_;
  Network network_;
  Digraphs graphs_;
  Pricer pricer_;
  DualAscent dual_;
  Incumbent incumbent_;
  Branching branching_;
  bool only_design_ = false;
};

}  // namespace

Solution solve_warm(const Instance& instance, const Options& options, const WarmStart* from, WarmStart* to) {
  validate(options);
  Solution solution;
  with_threads(options.threads, [&] {
    Run run(instance, options);
    solution = run.solve(from);
    if (to != nullptr) *to = run.warm_start(solution.moves);
  });
  return solution;
}

Solution solve(const Instance& instance, const Options& options) {
  return solve_warm(instance, options, nullptr, nullptr);
}

Solution bound(const Instance& instance, const Options& options) {
  validate(options);
  Solution solution;
  with_threads(options.threads, [&] { solution = Run(instance, options).bound(); });
  return solution;
}

}  // namespace ndcl

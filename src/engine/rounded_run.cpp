#include "engine/rounded_run.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>

#include "model/optimality.hpp"
#include "model/rounded_loads.hpp"
#include "model/stated_loads.hpp"
#include "ndcl/check.hpp"
#include "ndcl/errors.hpp"

namespace ndcl {
namespace {

constexpr double first_run_share = 0.3;  // Of the time: enough for a bound, and it leaves most to the search.
constexpr double first_run_seconds = 3;  // Without a limit: that share of the default one. Each next run gets twice.

/// The relaxed loads' proofs, as those of the stated instance.
void restate_proofs(Solution& solution, const RelaxedLoads& relaxed, const Instance& stated) {
  for (std::optional<double>* bound : {&solution.lower_bound, &solution.unrounded_bound}) {
    if (*bound) *bound = relaxed.stated_bound(**bound);
  }
  if (!solution.certificate) return;
  solution.certificate->instance = fingerprint(stated);
  solution.certificate->lower_bound = solution.lower_bound;
}

/// The gate for the designs and bounds of all runs, as Incumbent is for one.
class StatedGate {
 public:
  StatedGate(const Instance& stated, const Options& options, const Deadline& clock)
      : stated_(stated), options_(options), clock_(clock) {}

  /// Keeps the design, with more units where it needs them, if it is valid then and the cheapest so far.
  /// Returns whether it is valid with the units that it has.
  bool offer(Design design) {
    const std::vector<StatedLoad> loads = loads_if_rounded(stated_, design);
    bool has_enough = true;
    for (OpenArc& open : design.open_arcs) {
      const Arc& arc = stated_.arcs()[open.arc];
      open.load = loads[open.arc].total().nearest();
      std::optional<OpenArc> enough = with_enough_units(arc, open, loads[open.arc].peak(arc));
      if (!enough) return false;
      has_enough = has_enough && *enough == open;
      open = std::move(*enough);
    }
    if (!check(stated_, design).valid()) return false;
    DesignCost cost = cost_of(stated_, design);
    if (!design_ || cost.total() < cost_.total()) {
      design_ = std::move(design);
      cost_ = std::move(cost);
      if (options_.on_design) options_.on_design(*design_);
    }
    return has_enough;
  }

  void offer(double bound) { bound_ = std::max(bound_, {bound}); }

  /// Reports the cost and the bound, if either has changed.
  void announce() {
    const Progress point{clock_.seconds(), design_ ? std::optional(cost_.total().nearest()) : std::nullopt, bound_};
    const Progress last = history_.empty() ? Progress{} : history_.back();
    if (point.cost == last.cost && point.lower_bound == last.lower_bound) return;
    record(history_, point);
    if (options_.on_progress) options_.on_progress(point);
  }

  [[nodiscard]] const std::optional<Design>& design() const { return design_; }

  [[nodiscard]] std::optional<StopReason> done() const {
    if (!design_ || !bound_) return std::nullopt;
    const Exact cost = cost_.total();
    const Exact bound(*bound_);
    if (judge(stated_, cost, bound)) return StopReason::optimal;
    if (Exact(100.0) * (cost - bound) <= Exact(options_.gap_percent) * cost) return StopReason::gap_reached;
    return std::nullopt;
  }

  /// Gives a result of the relaxed loads the stated instance's status, design, bound and history.
  void state_in(Solution& solution) const {
    drop_design(solution);
    solution.history = history_;
    if (solution.status == Status::infeasible) {
      if (design_) throw InternalError("an instance with a design was proved infeasible");
      return;
    }
    solution.lower_bound = bound_;
    solution.status = !design_ ? Status::unknown : done() == StopReason::optimal ? Status::optimal : Status::feasible;
    if (!design_) return;
    solution.design = design_;
    solution.overloads.clear();
    cost_.state_in(solution);
  }

 private:
  const Instance& stated_;
  const Options& options_;
  const Deadline& clock_;
  std::optional<Design> design_;
  DesignCost cost_;
  std::optional<double> bound_;
  std::vector<Progress> history_;
};

/// Runs on the relaxed loads give the bound, and mostly the design too. Where that does not fit as stated, runs on the
/// magnified loads seek one, and if theirs does not fit either, on the tightened loads.
class RoundedRun {
 public:
  RoundedRun(const Instance& stated, const Options& options, const Engine& engine)
      : stated_(stated),
        options_(options),
        engine_(engine),
        clock_(options.started.value_or(Deadline::Clock::now()), options.time_limit, options.interrupt),
        relaxed_(relax_loads(stated)),
        gate_(stated, options, clock_),
        start_(options.start) {}

  Solution solve(const WarmStart* from, WarmStart* to) {
    if (from != nullptr) warm_ = *from;
    if (start_ && check(stated_, *start_).valid()) gate_.offer(*start_);
    // What holds for the stated instance need not hold for the relaxed one.
    const std::optional<double> certified = warm_ ? std::exchange(warm_->certified, std::nullopt) : std::nullopt;
    if (certified && std::isinf(*certified)) warm_->certified = certified;  // The checker has proved it of that one.
    if (certified && std::isfinite(*certified)) gate_.offer(*certified);

    run_relaxed();
    for (bool is_searchs_turn = true; !is_over();) {
      const bool may_search = !relaxed_design_fits_ && search_ != Search::over;
      if (!may_search && !may_raise_bound_) break;
      is_searchs_turn = may_search && (is_searchs_turn || !may_raise_bound_);
      is_searchs_turn ? run_search() : run_relaxed();
      is_searchs_turn = !is_searchs_turn;
    }
    if (to != nullptr) *to = warm_.value_or(WarmStart{});
    return finish();
  }

 private:
  enum class Search { magnified, tightened, over };

  [[nodiscard]] bool is_over() const {
    return gate_.done() || result_.status == Status::infeasible || is_out_of_time_ || clock_.passed();
  }

  /// The next run's part of the time that is left. One by iterations is never cut short for the sake of another.
  [[nodiscard]] double next_seconds(double left) const {
    if (options_.iterations) return left;
    if (std::isinf(left)) return std::ldexp(first_run_seconds, runs_);
    return runs_ == 0 ? first_run_share * left : left;
  }

  /// Sets `fits` to whether the run's best design is valid as it stands.
  Solution run(const Instance& model, bool is_relaxed, WarmStart* end, bool& fits) {
    const double left = std::max(std::numeric_limits<double>::min(), clock_.limit() - clock_.seconds());
    Options own = options_;
    own.started.reset();
    own.time_limit = next_seconds(left);
    // Rounding may have given the model a step that no bound resolves. Half of the tolerance is left for its effect.
    own.gap_percent = std::max(runs_ == 0 ? options_.gap_percent : 0, 100 * stated_.optimality_tolerance() / 2);
    own.start = runs_ > 0 && gate_.design() ? gate_.design() : start_;
    own.certificate = is_relaxed && options_.certificate;
    own.on_progress = [&](const Progress& point) {
      if (is_relaxed && point.lower_bound) gate_.offer(relaxed_.stated_bound(*point.lower_bound));
      gate_.announce();
    };
    own.on_design = [&](const Design& design) { fits = gate_.offer(design); };
    const IsSatisfied is_satisfied = [&] { return gate_.done().has_value(); };
    Solution found = engine_(model, own, is_relaxed && warm_ ? &*warm_ : nullptr, end, is_satisfied);
    ++runs_;
    iterations_ += found.iterations;
    moves_ += found.moves;
    is_out_of_time_ = found.stopped == StopReason::time_limit && own.time_limit == left;
    is_out_of_iterations_ = is_out_of_iterations_ || found.stopped == StopReason::iteration_limit;
    return found;
  }

  void run_relaxed() {
    WarmStart end;
    Solution found = run(relaxed_.instance, true, &end, relaxed_design_fits_);
    warm_ = std::move(end);
    const bool met_users_gap = runs_ == 1 && options_.gap_percent > 0 && found.stopped == StopReason::gap_reached;
    may_raise_bound_ = !options_.iterations && (found.stopped == StopReason::time_limit || met_users_gap);
    if (found.design) start_ = std::exchange(found.design, std::nullopt);
    if (found.cost) found.overloads = stated_overloads(stated_, start_.value_or(Design{}));
    restate_proofs(found, relaxed_, stated_);
    if (found.status == Status::infeasible || found.lower_bound >= result_.lower_bound) result_ = std::move(found);
  }

  void run_search() {
    std::optional<Instance> model = search_ == Search::magnified ? magnify_loads(stated_) : std::nullopt;
    if (!model) {
      search_ = Search::tightened;
      model = tighten_loads(stated_);
    }
    bool fits = false;
    const Solution found = run(*model, false, nullptr, fits);
    if (search_ == Search::magnified && found.design && !fits) {
      search_ = Search::tightened;
    } else if (found.stopped != StopReason::time_limit) {
      search_ = Search::over;
    }
  }

  [[nodiscard]] StopReason stop_reason() const {
    if (result_.status == Status::infeasible) return StopReason::infeasible;
    if (const std::optional<StopReason> done = gate_.done()) return *done;
    if (clock_.interrupted()) return StopReason::interrupted;
    if (is_out_of_time_ || clock_.passed()) return StopReason::time_limit;
    return is_out_of_iterations_ ? StopReason::iteration_limit : StopReason::converged;
  }

  Solution finish() {
    result_.stopped = stop_reason();
    gate_.state_in(result_);
    result_.iterations = iterations_;
    result_.moves = moves_;
    result_.seconds = clock_.seconds();
    return std::move(result_);
  }

  const Instance& stated_;
  const Options& options_;
  const Engine& engine_;
  Deadline clock_;
  RelaxedLoads relaxed_;
  StatedGate gate_;
  std::optional<Design> start_;    ///< The user's, and then the best of the relaxed loads.
  std::optional<WarmStart> warm_;  ///< For the relaxed loads.
  Solution result_;                ///< Of the run with the best bound.
  Search search_ = Search::magnified;
  bool relaxed_design_fits_ = true;  ///< Or there is none yet.
  bool may_raise_bound_ = true;
  bool is_out_of_time_ = false;
  bool is_out_of_iterations_ = false;
  int runs_ = 0;
  std::int64_t iterations_ = 0;
  std::int64_t moves_ = 0;
};

}  // namespace

Solution solve_rounded(const Instance& stated, const Options& options, const WarmStart* from, WarmStart* to,
                       const Engine& engine) {
  return RoundedRun(stated, options, engine).solve(from, to);
}

Solution bound_rounded(const Instance& stated, const Options& options,
                       const std::function<Solution(const Instance&, const Options&)>& engine) {
  Options own = options;
  own.started = options.started.value_or(Deadline::Clock::now());
  own.on_design = nullptr;
  const RelaxedLoads relaxed = relax_loads(stated);
  // The start's cost in the relaxed loads is not its true one, so only the bound is reported.
  const auto restated = [&](const Progress& point) {
    return Progress{point.seconds, std::nullopt,
                    point.lower_bound ? std::optional(relaxed.stated_bound(*point.lower_bound)) : std::nullopt};
  };
  if (options.on_progress) own.on_progress = [&](const Progress& point) { options.on_progress(restated(point)); };
  Solution solution = engine(relaxed.instance, own);
  restate_proofs(solution, relaxed, stated);
  std::ranges::transform(solution.history, solution.history.begin(), restated);
  // A start that is optimal for the relaxed loads may not even be valid.
  if (solution.stopped == StopReason::optimal) solution.stopped = StopReason::converged;
  return solution;
}

}  // namespace ndcl

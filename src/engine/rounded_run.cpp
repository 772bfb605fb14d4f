#include "engine/rounded_run.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>

#include "model/rounded_loads.hpp"
#include "model/stated_loads.hpp"
#include "ndcl/check.hpp"
#include "runtime/statistics.hpp"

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

/// Gives the design the stated loads, and more units where it needs them. Returns whether it has had enough; none if it
/// is not valid even then.
std::optional<bool> restate_design(const Instance& stated, Design& design) {
  const std::vector<StatedLoad> loads = loads_if_rounded(stated, design);
  bool has_enough = true;
  for (OpenArc& open : design.open_arcs) {
    const Arc& arc = stated.arcs()[open.arc];
    open.load = loads[open.arc].total().nearest();
    std::optional<OpenArc> enough = with_enough_units(arc, open, loads[open.arc].peak(arc));
    if (!enough) return std::nullopt;
    has_enough = has_enough && *enough == open;
    open = std::move(*enough);
  }
  return check(stated, design).valid() ? std::optional(has_enough) : std::nullopt;
}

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
        incumbent_(stated, options, clock_),
        start_(options.start) {}

  Solution solve(const WarmStart* from, WarmStart* to) {
    if (from != nullptr) warm_ = *from;
    if (start_ && check(stated_, *start_).valid()) offer(*start_);
    // What holds for the stated instance need not hold for the relaxed one.
    const std::optional<double> certified = warm_ ? std::exchange(warm_->certified, std::nullopt) : std::nullopt;
    if (certified && std::isinf(*certified)) warm_->certified = certified;  // The checker has proved it of that one.
    if (certified && std::isfinite(*certified)) incumbent_.offer_bound(*certified);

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

  /// Returns whether the design is valid with the units that it has.
  bool offer(Design design) {
    const std::optional<bool> has_enough = restate_design(stated_, design);
    if (has_enough) incumbent_.offer(std::move(design));
    return has_enough.value_or(false);
  }

  [[nodiscard]] bool is_over() const {
    return incumbent_.done() || result_.status == Status::infeasible || is_out_of_time_ || clock_.passed();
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
    own.start = runs_ > 0 ? incumbent_.design() : std::nullopt;
    if (!own.start) own.start = start_;
    own.certificate = is_relaxed && options_.certificate;
    own.on_progress = [&](const Progress& point) {
      if (is_relaxed && point.lower_bound) incumbent_.offer_bound(relaxed_.stated_bound(*point.lower_bound));
    };
    own.on_design = [&](const Design& design) { fits = offer(design); };
    const IsSatisfied is_satisfied = [&] { return incumbent_.done().has_value(); };
    Solution found = engine_(model, own, is_relaxed && warm_ ? &*warm_ : nullptr, end, is_satisfied);
    ++runs_;
    iterations_ += found.iterations;
    moves_ += found.moves;
    for (const Activity& row : found.statistics) statistics_.add(row);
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
    if (const std::optional<StopReason> done = incumbent_.done()) return *done;
    if (clock_.interrupted()) return StopReason::interrupted;
    if (is_out_of_time_ || clock_.passed()) return StopReason::time_limit;
    return is_out_of_iterations_ ? StopReason::iteration_limit : StopReason::converged;
  }

  Solution finish() {
    if (result_.status == Status::infeasible) incumbent_.offer_infeasible(result_.reason);
    result_.stopped = stop_reason();
    drop_design(result_);
    incumbent_.state_in(result_);
    result_.iterations = iterations_;
    result_.moves = moves_;
    result_.statistics = statistics_.rows();
    result_.seconds = clock_.seconds();
    return std::move(result_);
  }

  const Instance& stated_;
  const Options& options_;
  const Engine& engine_;
  Deadline clock_;
  RelaxedLoads relaxed_;
  Incumbent incumbent_;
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
  Statistics statistics_;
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

#include "design/annealing/annealing.hpp"

#include <algorithm>
#include <array>
#include <atomic>
#include <cmath>
#include <memory>
#include <utility>

#include "design/annealing/mover.hpp"
#include "design/annealing/replica_merge.hpp"
#include "design/flows/reoptimise.hpp"
#include "design/routing/repair.hpp"
#include "runtime/invariants.hpp"
#include "runtime/parallel.hpp"

namespace ndcl {
namespace {

// A worker's moves in an epoch: enough to outweigh starting a task, and few enough to keep to the budget.
constexpr int shortest_epoch = 16;
constexpr int longest_epoch = 256;
constexpr double report_period = 5;  // Moves for each open link. A report is checked, which takes about that long.

struct alignas(128) Worker {
  Worker(Routing start, Penalty first_penalty, const MoveParameters& parameters, const Profile& profile,
         std::uint64_t seed, double place)
      : routing(std::move(start)),
        penalty(std::move(first_penalty)),
        trial(routing, penalty),
        mover(trial, parameters, profile, seed, place),
        merger(routing.network()) {}

  Routing routing;
  Penalty penalty;
  Trial trial;
  Mover mover;
  ReplicaMerge merger;
  std::array<MoveLog, 2> logs;  ///< One is written while the others read the last epoch's.
};

class Chain {
 public:
  Chain(const Guide& guide, const ChainSetup& setup, const DesignParameters& parameters, const Budget& budget)
      : guide_(guide),
        setup_(setup),
        parameters_(parameters),
        budget_(budget),
        deadline_(budget.deadline()),
        random_(setup.seed) {}

  ChainResult run(const Pieces& start) {
    if (!begin(start)) return {};
    const double began = deadline_.seconds();
    cool();
    if (is_promising()) relieve();
    merge(0);
    result_.worker_seconds = (deadline_.seconds() - began) * setup_.workers;
    if (recompute_state) compare_replicas();
    finish();
    for (const std::unique_ptr<Worker>& worker : workers_) worker->mover.add_statistics(result_.move_statistics);
    return std::move(result_);
  }

 private:
  struct Epoch {
    double temperature = 0;
    PenaltySchedule::Stage penalty{};
    double least_part = 0;
  };

  /// The moves that are left in an epoch, in a cache line of their own.
  struct alignas(128) MovesLeft {
    std::atomic<int> count;
  };

  /// The first worker's replica stands for the chain.
  [[nodiscard]] Routing& routing() const { return workers_.front()->routing; }
  [[nodiscard]] bool is_promising() const { return routing().cost() < result_.best.cost; }
  [[nodiscard]] bool is_finish() const {
    return setup_.mode == PenaltyMode::strict || setup_.mode == PenaltyMode::rerouting;
  }
  [[nodiscard]] int overloaded() const { return static_cast<int>(routing().overloaded_links().size()); }

  bool begin(const Pieces& start) {
    Routing first(guide_.network(), start);
    Penalty penalty(guide_.network(), parameters_.penalty);
    penalty.set_weights(first_weight(setup_.mode, parameters_.penalty), guide_);
    if (!Repair(first, penalty, guide_, parameters_.repair, random_, deadline_).complete()) return false;

    open_links_ = static_cast<double>(first.open_links().size());
    const AnnealingParameters& annealing = parameters_.annealing;
    const Profile profile = profile_of(first);
    smoothing_share_ = std::max(0.0, 1 - profile.routing_ratio / annealing.smoothed_ratio);
    temperature_unit_ =
        profile.key_path_cost * std::lerp(1.0, annealing.packing_heat, profile.packs_sites() ? 1 : smoothing_share_);
    augmented_share_ =
        profile.packs_sites() ? parameters_.penalty.packing_augmented_share : parameters_.penalty.augmented_share;
    const double per_link = setup_.workers > 1 ? annealing.shared_epoch : annealing.epoch;
    epoch_moves_ = static_cast<int>(std::clamp<double>(open_links_ * per_link, shortest_epoch, longest_epoch));

    // The workers start their sweeps evenly apart, so that their moves seldom meet.
    const double place = random_.unit();
    for (int index = 1; index < setup_.workers; ++index) {
      const double own_place = place + static_cast<double>(index) / setup_.workers;
      workers_.push_back(
          std::make_unique<Worker>(first, penalty, parameters_.moves, profile, random_.bits(), own_place));
    }
    workers_.push_back(std::make_unique<Worker>(std::move(first), std::move(penalty), parameters_.moves, profile,
                                                random_.bits(), place));
    for (const std::unique_ptr<Worker>& worker : workers_) {
      if (setup_.times_moves) worker->mover.time_moves(deadline_);
      for (const int parity : {0, 1}) logs_.at(parity).push_back(&worker->logs.at(parity));
    }
    record();
    return true;
  }

  [[nodiscard]] double smoothing(double used) const {
    const AnnealingParameters& annealing = parameters_.annealing;
    const double last = annealing.last_smoothing;
    return smoothing_share_ * (is_finish() ? geometric(last, parameters_.chain.finishing_decay * last, used)
                                           : geometric(annealing.first_smoothing, last, used));
  }

  void cool() {
    PenaltySchedule schedule(setup_.mode, augmented_share_, open_links_, parameters_.penalty, setup_.stiffness);
    const double last_part = parameters_.annealing.last_part;
    const double share = 1 - parameters_.annealing.flow_reserve * guide_.network().divisibility;
    for (double used = 0; (used = budget_.used(result_.moves) / share) < 1;) {
      PenaltySchedule::Stage stage = schedule.next(used, static_cast<double>(result_.moves), overloaded());
      stage.update.smoothing = smoothing(used) + smoothing_share_ * setup_.extra_smoothing;
      if (setup_.ramps) stage.update.ramp = geometric(1, parameters_.annealing.last_ramp, used);
      run_epoch({temperature_unit_ * geometric(setup_.first_temperature, setup_.last_temperature, used), stage,
                 geometric(is_finish() ? last_part : 1, last_part, used)});
      report();
    }
  }

  void report() {
    const auto moves = static_cast<double>(result_.moves);
    if (!setup_.report || result_.best.cost >= reported_cost_ || moves < next_report_) return;
    setup_.report(result_.best);
    reported_cost_ = result_.best.cost;
    next_report_ = moves + report_period * std::max<double>(open_links_, 2 * shortest_epoch);
  }

  /// Goes on past the budget while many overloaded links get fewer. Repair is more thorough, but slow on many.
  void relieve() {
    int fewest = overloaded();
    for (int idle = 0; idle < parameters_.annealing.most_idle_epochs &&
                       overloaded() > parameters_.annealing.most_repaired && !deadline_.passed();) {
      run_epoch({temperature_unit_ * setup_.last_temperature, {.update = {.adapt = true}, .urgency = 1}});
      idle = overloaded() < fewest ? 0 : idle + 1;
      fewest = std::min(fewest, overloaded());
    }
  }

  void finish() {
    Penalty& penalty = workers_.front()->penalty;
    penalty.update({}, routing(), guide_);
    if (overloaded() <= parameters_.annealing.most_repaired && is_promising() &&
        Repair(routing(), penalty, guide_, parameters_.repair, random_, deadline_).remove_overload())
      record();
    if (guide_.network().has_divisible_demand()) {
      Plan plan =
          reoptimise_flows(routing(), guide_, parameters_, random_, budget_.part(parameters_.annealing.flow_share));
      if (plan.cost < result_.best.cost) result_.best = std::move(plan);
    }
    if (!result_.best.exists()) result_.overloads = overloads_of(routing());
  }

  void record() {
    if (overloaded() == 0 && is_promising()) routing().save_to(result_.best);
  }

  void run_epoch(const Epoch& epoch) {
    MovesLeft left{epoch_moves_ * setup_.workers};
    run_tasks(setup_.workers, [&](int index) { work(index, epoch, left); });
    parity_ ^= 1;
    result_.moves += static_cast<std::int64_t>(epoch_moves_) * setup_.workers;
  }

  void merge(int index) {
    if (setup_.workers > 1) workers_[index]->merger.merge(logs_.at(parity_ ^ 1), index, workers_[index]->trial);
  }

  void work(int index, const Epoch& epoch, MovesLeft& left) {
    Worker& worker = *workers_[index];
    merge(index);
    if (index == 0) record();
    worker.mover.set_least_part(epoch.least_part);
    worker.penalty.update(epoch.penalty.update, worker.routing, guide_);
    MoveLog* const log = setup_.workers > 1 ? &worker.logs[parity_] : nullptr;
    if (log != nullptr) log->clear();
    const bool reroutes = setup_.mode == PenaltyMode::rerouting && worker.penalty.augmented() != nullptr;
    // Moves differ widely in length. Unless the run must be repeatable, a worker that is ahead takes more of them.
    const bool shares = setup_.workers > 1 && !budget_.is_counted();
    for (int move = 1; shares ? left.count.fetch_sub(1, std::memory_order_relaxed) > 0 : move <= epoch_moves_; ++move) {
      const bool moved = reroutes ? worker.mover.reroute(guide_, epoch.temperature, log)
                                  : worker.mover.move(guide_, epoch.temperature, epoch.penalty.urgency, log);
      if (moved && index == 0) record();
      if (move % shortest_epoch == 0 && deadline_.passed()) break;
    }
  }

  /// Errors in incremental state do not heal, so it is enough to look at the end.
  void compare_replicas() {
    for (int index = 0; index < setup_.workers; ++index) {
      if (index > 0) merge(index);
      workers_[index]->routing.verify();
      ensure(in_order(workers_[index]->routing.pieces()) == in_order(routing().pieces()),
             "the replicas are equal after a merge");
    }
  }

  const Guide& guide_;
  const ChainSetup& setup_;
  const DesignParameters& parameters_;
  const Budget& budget_;
  const Deadline& deadline_;
  Random random_;
  double open_links_ = 0;  ///< At the start.
  double temperature_unit_ = 0;
  double smoothing_share_ = 0;
  double augmented_share_ = 0;
  int epoch_moves_ = 0;  ///< Of each worker.
  std::vector<std::unique_ptr<Worker>> workers_;
  std::array<std::vector<const MoveLog*>, 2> logs_;
  int parity_ = 0;
  double reported_cost_ = std::numeric_limits<double>::infinity();
  double next_report_ = 0;
  ChainResult result_;
};

}  // namespace

ChainResult ChainResult::of(Routing& routing) {
  ChainResult result{.overloads = overloads_of(routing)};
  if (result.overloads.empty() && is_complete(routing.network(), routing.pieces())) routing.save_to(result.best);
  return result;
}

ChainResult anneal(const Guide& guide, const Pieces& start, const ChainSetup& setup, const DesignParameters& parameters,
                   const Budget& budget) {
  return Chain(guide, setup, parameters, budget).run(start);
}

}  // namespace ndcl

#include "design/annealing/crew.hpp"

#include <algorithm>
#include <atomic>
#include <utility>

#include "design/annealing/mover.hpp"
#include "design/annealing/replica_merge.hpp"
#include "runtime/invariants.hpp"
#include "runtime/parallel.hpp"

namespace ndcl {

struct alignas(128) Crew::Worker {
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

/// The moves that are left in an epoch, in a cache line of their own.
struct alignas(128) Crew::MovesLeft {
  std::atomic<int> count;
};

// Moves differ widely in length. Unless the run must be repeatable, a worker that is ahead takes more of them.
Crew::Crew(const Guide& guide, Routing routing, Penalty penalty, const Profile& profile, const ChainSetup& setup,
           const DesignParameters& parameters, const Budget& budget)
    : guide_(guide),
      deadline_(budget.deadline()),
      size_(setup.workers),
      shares_moves_(size_ > 1 && !budget.is_counted() && !is_simulated()),
      epoch_moves_(static_cast<int>(
          std::clamp<double>(static_cast<double>(routing.open_links().size()) *
                                 (size_ > 1 ? parameters.annealing.shared_epoch : parameters.annealing.epoch),
                             shortest_epoch, longest_epoch))),
      workers_(size_) {
  // The workers start their sweeps evenly apart, so that their moves seldom meet.
  const double place = Random(setup.seed).unit();
  const auto hire = [&](int index, Routing own, Penalty own_penalty) {
    workers_[index] = std::make_unique<Worker>(std::move(own), std::move(own_penalty), parameters.moves, profile,
                                               setup.seed + Random::mix(index + 1), place + 1.0 * index / size_);
  };
  run_tasks(size_ - 1, [&](int other) { hire(other + 1, routing, penalty); });
  hire(0, std::move(routing), std::move(penalty));
  for (const std::unique_ptr<Worker>& worker : workers_) {
    worker->trial.plan_returns(1);
    if (setup.times_moves) worker->mover.time_moves(deadline_);
    for (const int parity : {0, 1}) logs_.at(parity).push_back(&worker->logs.at(parity));
  }
  record();
}

Crew::~Crew() = default;

Routing& Crew::routing() const { return workers_.front()->routing; }

Penalty& Crew::penalty() const { return workers_.front()->penalty; }

void Crew::record() {
  if (faults() == 0 && is_promising()) routing().save_to(result_.best);
}

void Crew::run_epoch(const Epoch& epoch) {
  MovesLeft left{epoch_moves_ * size_};
  run_tasks(size_, [&](int index) { work(index, epoch, left); });
  parity_ ^= 1;
  result_.moves += static_cast<std::int64_t>(epoch_moves_) * size_;
}

void Crew::merge(int index) {
  if (size_ > 1) workers_[index]->merger.merge(logs_.at(parity_ ^ 1), index, workers_[index]->trial);
}

void Crew::work(int index, const Epoch& epoch, MovesLeft& left) {
  Worker& worker = *workers_[index];
  merge(index);
  if (epoch.penalty.update.adapt) worker.trial.plan_returns(epoch.penalty.update.exactness);
  if (index == 0) record();
  worker.mover.set_least_part(epoch.least_part);
  worker.penalty.update(epoch.penalty.update, worker.routing, guide_);
  MoveLog* const log = size_ > 1 ? &worker.logs[parity_] : nullptr;
  if (log != nullptr) log->clear();
  for (int move = 1; shares_moves_ ? left.count.fetch_sub(1, std::memory_order_relaxed) > 0 : move <= epoch_moves_;
       ++move) {
    const bool moved = epoch.reroutes ? worker.mover.reroute(guide_, epoch.temperature, log)
                                      : worker.mover.move(guide_, epoch.temperature, epoch.penalty.urgency, log);
    if (moved && index == 0) record();
    if (move % shortest_epoch == 0 && deadline_.passed()) break;
  }
}

// Errors in incremental state do not heal, so it is enough to look at the end.
void Crew::disband() {
  merge(0);
  for (int index = 0; recompute_state && index < size_; ++index) {
    if (index > 0) merge(index);
    workers_[index]->routing.verify();
    ensure(in_order(workers_[index]->routing.pieces()) == in_order(routing().pieces()),
           "the replicas are equal after a merge");
  }
  for (const std::unique_ptr<Worker>& worker : workers_) worker->mover.add_statistics(result_.move_statistics);
}

}  // namespace ndcl

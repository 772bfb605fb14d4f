#include "design/annealing.hpp"

#include <array>
#include <atomic>
#include <cmath>
#include <memory>

#include "design/exchange.hpp"
#include "design/mover.hpp"
#include "design/pressure.hpp"
#include "design/repair.hpp"
#include "runtime/parallel.hpp"

namespace ndcl {
namespace {

constexpr double team_epoch = 0.1;      // Moves for each open arc between exchanges.
constexpr double pricing_period = 0.5;  // Moves for each open arc between changes of price,
constexpr double least_periods = 100;   // or fewer, so that a short chain has this many.
constexpr double strict_from = 0.95;    // From this share of the chain on, prices only rise,
constexpr double urgent_from = 0.98;    // and from this one, after every epoch.
constexpr double first_tolerance = 0.25;
constexpr double last_tolerance = 0.02;
constexpr double elastic_share = 0.88;  // Of an elastic chain. It ends rigid, to become feasible.
constexpr double elastic_heat = 0.7;    // Its landscape is smoother, so it needs less.
constexpr double first_stiffness = 0.22;
constexpr double least_stiffness = 0.15;
constexpr double most_stiffness = 4;
constexpr double stiffness_pace = 6;
constexpr double first_crowding = 0.25;  // The stiffness is steered so that this share of the open arcs is overloaded.
constexpr double last_crowding = 0.015;
constexpr double starting_price = 0.5;
constexpr double polishing_price = 3;
constexpr double moves_to_mend = 22;  // What an overloaded arc is expected to need.
constexpr double high_urgency = 0.5;
constexpr std::size_t most_repaired = 20;
constexpr int most_idle_epochs = 20;

struct alignas(128) Worker {
  Worker(Routing start, std::uint64_t seed, double place)
      : routing(std::move(start)), mover(routing.network(), seed, place), exchange(routing) {}

  Routing routing;
  Mover mover;
  Exchange exchange;
  std::array<SpliceLog, 2> logs;  ///< One is written while the others read the last epoch's.
};

class Chain {
 public:
  Chain(const Guide& guide, const Cooling& cooling, const Allowance& allowance)
      : guide_(&guide),
        cooling_(cooling),
        allowance_(allowance),
        random_(cooling.seed),
        base_price_(overload_price(guide.network())),
        elastic_(cooling.style == Style::elastic) {}

  Annealed run(const Paths& start, const std::function<void(const Plan&)>& report, const Reguiding& reguiding) {
    if (!begin(start)) return {};
    Routing& routing = workers_.front()->routing;
    const double began = allowance_.deadline().seconds();
    const auto open = static_cast<double>(routing.open_arcs().size());
    open_ = open;
    scale_ = routing.cost() / open * (cooling_.style == Style::elastic ? elastic_heat : 1);
    period_ = std::max(16.0, pricing_period * open);
    const auto size = static_cast<int>(std::clamp(open * (cooling_.workers > 1 ? team_epoch : 0.5), 16.0, 256.0));
    double reported = std::numeric_limits<double>::infinity();
    double next_report = 0;
    int stretch = 1;
    for (double used = 0; (used = allowance_.used(result_.moves)) < 1;) {
      if (used * (reguiding.times + 1) >= stretch * elastic_share && stretch <= reguiding.times) {
        guide_ = &reguiding.guide_for(routing);
        ++stretch;
        continue;
      }
      const Epoch epoch = plan_epoch(size, used, routing.overloaded_arcs().size());
      run_epoch(epoch);
      if (report && result_.best.cost < reported && static_cast<double>(result_.moves) >= next_report) {
        report(result_.best);
        reported = result_.best.cost;
        next_report = static_cast<double>(result_.moves) + 10 * period_;
      }
    }
    if (routing.cost() < result_.best.cost) mend(size);
    merge(0);
    result_.seconds = allowance_.deadline().seconds() - began;
    result_.workers = cooling_.workers;
    apply({}, *guide_, base_price_, routing);
    const bool few = routing.overloaded_arcs().size() <= most_repaired;
    if (few && routing.cost() < result_.best.cost && repair(routing, *guide_, random_, allowance_.deadline()))
      record(routing);
    if (!result_.best.exists()) result_.overloads = overloads_of(routing);
    return std::move(result_);
  }

 private:
  struct Epoch {
    int moves = 0;
    Climate climate{};
    Pressure pressure{};
  };

  struct alignas(128) Pool {
    std::atomic<int> moves;
  };

  // Urgency is the share of the remaining moves that the overload is expected to take. When it is high, all else
  // yields.
  Epoch plan_epoch(int size, double used, std::size_t overloaded) {
    const auto between = [](double first, double last, double share) { return first * std::pow(last / first, share); };
    const auto moves = static_cast<double>(result_.moves);
    const double needed = moves_to_mend * static_cast<double>(overloaded);
    const double urgency = used < 0.3 ? 0 : std::min(1.0, needed * used / ((1 + moves) * (1 - used)));
    const bool pressed = urgency > high_urgency;
    elastic_ = elastic_ && used < elastic_share && !pressed;
    Epoch epoch{size, {scale_ * between(cooling_.first_temperature, cooling_.last_temperature, used), urgency}};
    if (elastic_) {
      const double wanted = between(first_crowding, last_crowding, used / elastic_share) * open_;
      const double error = std::clamp(std::log((static_cast<double>(overloaded) + 0.5) / wanted), -1.0, 1.0);
      stiffness_ = std::clamp(stiffness_ * std::exp(stiffness_pace * error * (used - planned_share_)), least_stiffness,
                              most_stiffness);
      epoch.pressure.stiffness = stiffness_;
    } else if (cooling_.style != Style::polishing && used <= strict_from && !pressed) {
      epoch.pressure.tolerance = between(first_tolerance, last_tolerance, used);
    }
    epoch.pressure.adjust =
        pressed || used > urgent_from || moves >= priced_moves_ + period_ || used > priced_share_ + 1 / least_periods;
    if (epoch.pressure.adjust) {
      priced_moves_ = moves;
      priced_share_ = used;
    }
    planned_share_ = used;
    return epoch;
  }

  void run_epoch(const Epoch& epoch) {
    Pool pool{epoch.moves * cooling_.workers};
    run_tasks(cooling_.workers, [&](int index) { work(index, epoch, pool); });
    parity_ ^= 1;
    result_.moves += static_cast<std::int64_t>(epoch.moves) * cooling_.workers;
  }

  /// Goes on past the allowance while many overloaded arcs get fewer. repair() is more thorough, but slow on many.
  void mend(int size) {
    const std::vector<int>& overloaded = workers_.front()->routing.overloaded_arcs();
    std::size_t fewest = overloaded.size();
    for (int idle = 0;
         idle < most_idle_epochs && overloaded.size() > most_repaired && !allowance_.deadline().passed();) {
      run_epoch({size, {scale_ * cooling_.last_temperature, 1}, {.adjust = true}});
      idle = overloaded.size() < fewest ? 0 : idle + 1;
      fewest = std::min(fewest, overloaded.size());
    }
  }

  bool begin(const Paths& start) {
    Routing routing(guide_->network(), start, base_price_);
    price_overload(cooling_.style == Style::polishing ? polishing_price : starting_price, *guide_, base_price_,
                   routing);
    if (!complete(routing, *guide_, random_, allowance_.deadline())) return false;
    const double place = random_.unit();
    for (int index = 1; index < cooling_.workers; ++index)
      workers_.push_back(
          std::make_unique<Worker>(routing, random_.bits(), place + static_cast<double>(index) / cooling_.workers));
    workers_.push_back(std::make_unique<Worker>(std::move(routing), random_.bits(), place));
    for (const std::unique_ptr<Worker>& worker : workers_) {
      for (const int parity : {0, 1}) logs_.at(parity).push_back(&worker->logs.at(parity));
    }
    record(workers_.front()->routing);
    return true;
  }

  void record(Routing& routing) {
    if (routing.overloaded_arcs().empty() && routing.cost() < result_.best.cost) routing.save_to(result_.best);
  }

  void merge(int index) {
    if (cooling_.workers == 1) return;
    workers_[index]->exchange.merge(logs_.at(parity_ ^ 1), index, workers_[index]->routing);
  }

  void work(int index, const Epoch& epoch, Pool& pool) {
    Worker& worker = *workers_[index];
    merge(index);
    if (index == 0) record(worker.routing);
    apply(epoch.pressure, *guide_, base_price_, worker.routing);
    SpliceLog& log = worker.logs[parity_];
    log.trials.clear();
    log.splices.clear();
    log.arcs.clear();
    // Moves differ widely in length. Unless the run must be repeatable, a worker that is ahead takes more of them.
    const bool pooled = cooling_.workers > 1 && !allowance_.is_counted();
    for (int move = 0; pooled ? pool.moves.fetch_sub(1, std::memory_order_relaxed) > 0 : move < epoch.moves; ++move) {
      const bool changed =
          worker.mover.move(worker.routing, *guide_, epoch.climate, cooling_.workers > 1 ? &log : nullptr);
      if (changed && index == 0) record(worker.routing);
      if (move % 16 == 15 && allowance_.deadline().passed()) break;
    }
  }

  const Guide* guide_;
  const Cooling& cooling_;
  const Allowance& allowance_;
  Random random_;
  double base_price_;
  bool elastic_;
  double scale_ = 0;  ///< Of the temperatures.
  double open_ = 0;
  double stiffness_ = first_stiffness;
  double planned_share_ = 0;
  double period_ = 0;
  double priced_moves_ = 0;
  double priced_share_ = 0;
  std::vector<std::unique_ptr<Worker>> workers_;
  std::array<std::vector<const SpliceLog*>, 2> logs_;
  int parity_ = 0;
  Annealed result_;
};

}  // namespace

Annealed anneal(const Guide& guide, const Paths& start, const Cooling& cooling, const Allowance& allowance,
                const std::function<void(const Plan&)>& report, const Reguiding& reguiding) {
  return Chain(guide, cooling, allowance).run(start, report, reguiding);
}

}  // namespace ndcl

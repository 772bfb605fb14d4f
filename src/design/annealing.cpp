#include "design/annealing.hpp"

#include <array>
#include <cmath>
#include <memory>

#include "design/mover.hpp"
#include "design/repair.hpp"
#include "runtime/parallel.hpp"

namespace ndcl {
namespace {

constexpr double team_epoch = 0.1;      // Moves for each open arc between exchanges.
constexpr double pricing_period = 0.5;  // Moves for each open arc between changes of price.
constexpr double strict_from = 0.95;    // From this share of the chain on, prices only rise,
constexpr double urgent_from = 0.98;    // and from this one, after every epoch.
constexpr double first_tolerance = 0.25;
constexpr double last_tolerance = 0.02;
constexpr double first_price = 0.7;  // Prices are multiples of overload_price().
constexpr double least_price = 0.65;
constexpr double price_pace = 0.22;

struct alignas(128) Worker {
  Worker(Routing start, std::uint64_t seed) : routing(std::move(start)), mover(routing.network(), seed) {}

  Routing routing;
  Mover mover;
  std::array<SpliceLog, 2> logs;  ///< One is written while the others read the last epoch's.
  std::int64_t moves = 0;
};

class Chain {
 public:
  Chain(const Guide& guide, const Cooling& cooling, const Allowance& allowance)
      : guide_(guide),
        cooling_(cooling),
        allowance_(allowance),
        random_(cooling.seed),
        base_price_(overload_price(guide.network())) {}

  Annealed run(const Paths& start, const std::function<void(const Plan&)>& report) {
    if (!begin(start)) return {};
    Routing& routing = workers_.front()->routing;
    const auto open = static_cast<double>(routing.open_arcs().size());
    const double scale = routing.cost() / open;
    const auto size = static_cast<int>(std::clamp(open * (cooling_.workers > 1 ? team_epoch : 0.5), 16.0, 256.0));
    const double period = std::max(16.0, pricing_period * open);
    double reported = std::numeric_limits<double>::infinity();
    double next_report = 0;
    double next_pricing = period;
    for (double used = 0; (used = allowance_.used(result_.moves)) < 1;) {
      const Epoch epoch{.moves = size,
                        .temperature = scale * cooling_.first_temperature *
                                       std::pow(cooling_.last_temperature / cooling_.first_temperature, used),
                        .tolerance = cooling_.strict || used > strict_from
                                         ? 0
                                         : first_tolerance * std::pow(last_tolerance / first_tolerance, used),
                        .pricing = static_cast<double>(result_.moves) >= next_pricing || used > urgent_from};
      if (epoch.pricing) next_pricing = static_cast<double>(result_.moves) + period;
      run_tasks(cooling_.workers, [&](int index) { work(index, epoch); });
      parity_ ^= 1;
      result_.moves += static_cast<std::int64_t>(size) * cooling_.workers;
      if (report && result_.best.cost < reported && static_cast<double>(result_.moves) >= next_report) {
        report(result_.best);
        reported = result_.best.cost;
        next_report = static_cast<double>(result_.moves) + 10 * period;
      }
    }
    merge(0);
    if (routing.cost() < result_.best.cost && repair(routing, guide_, random_, allowance_.deadline())) record(routing);
    return std::move(result_);
  }

 private:
  struct Epoch {
    int moves = 0;
    double temperature = 0;
    double tolerance = 0;  ///< The share of the time that an arc may be overloaded.
    bool pricing = false;
  };

  bool begin(const Paths& start) {
    const Network& network = guide_.network();
    Routing routing(network, start, (cooling_.strict ? 4 : first_price) * base_price_);
    if (!complete(routing, guide_, random_, allowance_.deadline())) return false;
    for (int index = 1; index < cooling_.workers; ++index)
      workers_.push_back(std::make_unique<Worker>(routing, random_.bits()));
    workers_.push_back(std::make_unique<Worker>(std::move(routing), random_.bits()));
    record(workers_.front()->routing);
    return true;
  }

  void record(Routing& routing) {
    if (routing.overloaded_arcs().empty() && routing.cost() < result_.best.cost * (1 - 1e-12))
      routing.save_to(result_.best);
  }

  void merge(int index) {
    if (cooling_.workers == 1) return;
    Routing& routing = workers_[index]->routing;
    // The first worker's moves come first in the common order, so they stay as they are.
    const SpliceLog& own = workers_[index]->logs[parity_ ^ 1];
    for (auto trial = own.trials.rbegin(); index > 0 && trial != own.trials.rend(); ++trial)
      routing.repeat(own, *trial, true);
    for (int other = index == 0 ? 1 : 0; other < cooling_.workers; ++other) {
      const SpliceLog& log = workers_[other]->logs[parity_ ^ 1];
      for (SpliceLog::Trial trial : log.trials) {
        if (other == 0) trial.threshold = std::numeric_limits<double>::infinity();
        routing.repeat(log, trial, false);
      }
    }
  }

  /// Each arc's price settles where the arc is overloaded for the tolerated share of the time.
  void adjust_prices(Routing& routing, double tolerance) const {
    const double rise = std::exp(price_pace * (1 - tolerance));
    const double fall = std::exp(-price_pace * tolerance);
    for (const int arc : routing.open_arcs()) {
      const Lane& lane = routing.lane(arc);
      routing.set_price(
          arc, std::clamp(lane.price * (lane.load > lane.width ? rise : fall), least_price * base_price_, 1e18));
    }
  }

  void work(int index, const Epoch& epoch) {
    Worker& worker = *workers_[index];
    merge(index);
    if (index == 0) record(worker.routing);
    if (epoch.pricing) adjust_prices(worker.routing, epoch.tolerance);
    SpliceLog& log = worker.logs[parity_];
    log.trials.clear();
    log.splices.clear();
    log.arcs.clear();
    for (int move = 0; move < epoch.moves; ++move) {
      const bool changed =
          worker.mover.move(worker.routing, guide_, epoch.temperature, cooling_.workers > 1 ? &log : nullptr);
      if (changed && index == 0) record(worker.routing);
      if (move % 16 == 15 && allowance_.deadline().passed()) break;
    }
  }

  const Guide& guide_;
  const Cooling& cooling_;
  const Allowance& allowance_;
  Random random_;
  double base_price_;
  std::vector<std::unique_ptr<Worker>> workers_;
  int parity_ = 0;
  Annealed result_;
};

}  // namespace

Annealed anneal(const Guide& guide, const Paths& start, const Cooling& cooling, const Allowance& allowance,
                const std::function<void(const Plan&)>& report) {
  return Chain(guide, cooling, allowance).run(start, report);
}

}  // namespace ndcl

#include <condition_variable>
#include <cstdlib>
#include <mutex>
#include <thread>

#include "commands.hpp"
#include "console.hpp"
#include "design_keeper.hpp"
#include "ndcl/check.hpp"
#include "ndcl/errors.hpp"
#include "ndcl/platooning.hpp"

#include "other_design.hpp"
#include "summary.hpp"

namespace ndcl::cli {
namespace {

/// `other` is null if the run has ended before it was read.
int deliver(const SolveArguments& arguments, const Instance* instance, const Solution& solution,
            const OtherDesign* other = nullptr) {
  const OutputArguments& output = arguments.output;
  std::string json;
  if (output.file || output.json) json = instance != nullptr ? to_json(*instance, solution) : to_json(solution);
  Delivery delivery;
  std::error_code ignored;
  if (output.file && arguments.start && !solution.design &&
      std::filesystem::equivalent(*output.file, *arguments.start, ignored)) {
    warn(*output.file + ": is left as it is, since it holds the start and the result has no design");
  } else if (output.file) {
    delivery.write_text(*output.file, json);
  }
  arguments.design.deliver(instance, solution, output.write_options(), delivery);
  delivery.print(output.json ? json
                             : summarise(instance, solution) + (other != nullptr ? other->describe(solution) : ""));
  if (arguments.certificate && solution.certificate) {
    delivery.write_text(*arguments.certificate, to_json(*solution.certificate));
  } else if (arguments.certificate) {
    warn_unwritten("no bound was proved in time, so no certificate is written", {arguments.certificate});
  }
  if (arguments.report && instance != nullptr) {
    const OtherDesign none(std::nullopt, *instance, arguments.instance);
    delivery.write_text(*arguments.report, (other != nullptr ? *other : none).report(solution, "new design"));
  } else if (arguments.report) {
    warn_unwritten("the instance was not set up in time, so no report is written", {arguments.report});
  }
  const bool answered = solution.design || (arguments.bound_only && solution.lower_bound);
  const int unanswered = solution.status == Status::infeasible ? exit_code::infeasible : exit_code::unknown;
  return delivery.exit_code(answered ? exit_code::done : unanswered);
}

/// Reading and set-up cannot be stopped from inside. If the limit or Ctrl-C comes before there is any result to
/// lose, this thread reports "unknown", or that nothing is served, and ends the process.
class Watchdog {
 public:
  explicit Watchdog(const SolveArguments& arguments) : arguments_(arguments), thread_([this] { watch(); }) {}
  Watchdog(const Watchdog&) = delete;
  Watchdog& operator=(const Watchdog&) = delete;

  ~Watchdog() {
    stand_down();
    thread_.join();
  }

  void stand_down() {
    const std::scoped_lock lock(mutex_);
    needed_ = false;
    wake_.notify_one();
  }

  /// For an instance whose demand is all optional. It must outlive the watchdog.
  void fall_back_on_serving_nothing(const Instance& instance) {
    const std::scoped_lock lock(mutex_);
    all_optional_ = &instance;
  }

 private:
  void watch() {
    constexpr double grace = 0.08;
    const auto seconds = [&] {
      return std::chrono::duration<double>(std::chrono::steady_clock::now() - *arguments_.options.started).count();
    };
    double limit = arguments_.options.time_limit;
    std::unique_lock lock(mutex_);
    while (!wake_.wait_for(lock, std::chrono::milliseconds(10), [&] { return !needed_; })) {
      if (interrupted) limit = std::min(limit, seconds());
      if (seconds() < limit + grace) continue;
      Solution solution = all_optional_ != nullptr ? solution_of(*all_optional_, {}) : Solution{};
      solution.stopped = interrupted ? StopReason::interrupted : StopReason::time_limit;
      solution.seconds = seconds();
      std::_Exit(deliver(arguments_, all_optional_, solution));
    }
  }

  const SolveArguments arguments_;
  std::mutex mutex_;
  std::condition_variable wake_;
  const Instance* all_optional_ = nullptr;
  bool needed_ = true;
  std::thread thread_;
};

}  // namespace

int run_solve(SolveArguments arguments) {
  Options& options = arguments.options;
  if (arguments.cuts) options.cuts = parse_cut_families(*arguments.cuts);
  validate(options);
  require_outputs(arguments.design.files({arguments.output.file, arguments.certificate, arguments.report}),
                  arguments.instance.files(files_of_solutions({arguments.against})));
  require_outputs(arguments.design.files({arguments.certificate, arguments.report}),
                  files_of_solutions({arguments.start}));
  catch_interrupts();

  std::optional<Instance> read;
  Watchdog watchdog(arguments);
  // A feasible start must come back, however short the limit.
  if (arguments.start || arguments.against) watchdog.stand_down();
  bool platooning = false;
  const Instance& instance = read.emplace(
      arguments.instance.read([&](InstanceFormat format) { platooning = format == InstanceFormat::tntp; }));
  arguments.design.require_suitable(instance, arguments.instance.path);
  if (!arguments.bound_only && instance.has_only_optional_demand()) watchdog.fall_back_on_serving_nothing(instance);
  const std::optional<double> alone = platooning ? std::optional(cost_alone(instance, options.threads)) : std::nullopt;
  const auto began_designs = std::chrono::steady_clock::now();
  if (arguments.start) options.start = read_start(*arguments.start, instance, arguments.instance);
  const OtherDesign other(arguments.against, instance, arguments.instance);
  // Finding the vehicles for a table of routes is a search of its own, which could use up the whole limit.
  if (instance.has_vehicle_rules()) *options.started += std::chrono::steady_clock::now() - began_designs;
  ProgressTable table;
  DesignKeeper keeper(instance, arguments, arguments.output.file);
  options.certificate = arguments.certificate.has_value();
  options.interrupt = &interrupted;
  if (!arguments.bound_only) options.on_design = [&](const Design& design) { keeper.keep(design); };
  options.on_progress = [&](const Progress& progress) {
    watchdog.stand_down();
    keeper.keep_bound(progress.lower_bound);
    if (!arguments.output.quiet) table.show(progress);
  };
  const auto finish = [&](Solution solution) {
    keeper.stop();
    watchdog.stand_down();
    solution.cost_alone = alone;
    table.finish();
    return deliver(arguments, &instance, solution, &other);
  };
  Solution solution;
  try {
    solution = arguments.bound_only ? bound(instance, options) : solve(instance, options);
  } catch (...) {
    if (std::optional<Solution> kept = keeper.solution()) {
      warn("the run has failed; the result is its best design, which has passed the check, without a bound");
      finish(std::move(*kept));
    }
    throw;
  }
  return finish(std::move(solution));
}

}  // namespace ndcl::cli

#include "design_keeper.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "ndcl/check.hpp"
#include "ndcl/errors.hpp"

namespace ndcl::cli {

DesignKeeper::DesignKeeper(const Instance& instance, const SolveArguments& arguments,
                           std::optional<std::filesystem::path> file)
    : instance_(instance), started_(*arguments.options.started), file_(std::move(file)) {
  if (file_ && !is_stream(*file_))
    thread_ = std::thread(&DesignKeeper::save_at_intervals, this, arguments.save_seconds);
}

void DesignKeeper::keep(const Design& design) {
  auto copy = std::make_shared<const Design>(design);
  const std::scoped_lock lock(mutex_);
  best_ = std::move(copy);
}

void DesignKeeper::keep_bound(std::optional<double> bound) {
  const std::scoped_lock lock(mutex_);
  bound_ = bound;
}

void DesignKeeper::stop() {
  {
    const std::scoped_lock lock(mutex_);
    stopped_ = true;
  }
  wake_.notify_one();
  if (thread_.joinable()) thread_.join();
}

std::optional<Solution> DesignKeeper::solution() {
  stop();
  return best_ ? std::optional(solution_with(*best_)) : std::nullopt;
}

Solution DesignKeeper::solution_with(const Design& design) const {
  Solution solution = solution_of(instance_, design);
  solution.seconds = std::chrono::duration<double>(std::chrono::steady_clock::now() - started_).count();
  return solution;
}

// The run does not depend on a save, so it goes on if one fails, and the next one tries again.
void DesignKeeper::save_at_intervals(double seconds) {
  constexpr double longest = 1e6;  // Only so that it fits the clock's type.
  const std::chrono::duration<double> interval(std::min(longest, seconds));
  bool has_warned = false;
  std::unique_lock lock(mutex_);
  while (!wake_.wait_for(lock, interval, [&] { return stopped_; })) {
    if (best_ == saved_) continue;
    const std::shared_ptr<const Design> design = best_;
    const std::optional<double> bound = bound_;
    lock.unlock();
    try {
      Solution solution = solution_with(*design);
      solution.lower_bound = std::min(bound, solution.cost);
      write_file(*file_, to_json(instance_, solution));
      saved_ = design;
    } catch (const std::exception&) {
      // It takes no memory, which may be what has run out.
      if (!std::exchange(has_warned, true))
        std::fputs("ndcl: warning: the best design so far could not be saved; the run goes on\n", stderr);
    }
    lock.lock();
  }
}

int with_spare_design(const Instance& instance, const SolveArguments& arguments,
                      const std::function<int(const Options&)>& job) {
  const std::optional<std::string>& output = arguments.output.file;
  std::optional<std::filesystem::path> file;
  if (output && !is_stream(*output)) file = *output + ".best.json";
  std::error_code ignored;
  const bool is_own = file && !std::filesystem::exists(*file, ignored);
  DesignKeeper keeper(instance, arguments, file);
  const auto discard = [&] {
    keeper.stop();
    if (is_own && keeper.has_saved()) std::filesystem::remove(*file, ignored);
  };
  Options options = arguments.options;
  options.on_design = [&](const Design& design) { keeper.keep(design); };
  try {
    const int code = job(options);
    discard();
    return code;
  } catch (const InputError&) {
    discard();
    throw;
  } catch (...) {
    if (const std::optional<Solution> solution = keeper.solution()) {
      const std::string json = to_json(instance, *solution);
      const auto write = [&](const std::filesystem::path& path) { write_file(path, json); };
      const auto saved = file ? Delivery().write(*file, write) : save_elsewhere("best.json", write);
      if (saved) tell(fmt::format("ndcl: the best design so far is saved as {}\n", saved->string()));
    }
    throw;
  }
}

}  // namespace ndcl::cli

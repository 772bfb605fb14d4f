#pragma once

#include <condition_variable>
#include <filesystem>
#include <functional>
#include <memory>
#include <mutex>
#include <optional>
#include <thread>

#include "commands.hpp"

namespace ndcl::cli {

/// Keeps a run's best design outside the engine, where no failure of that can lose it. With a file, it also saves the
/// design there at intervals, in case the process is killed.
class DesignKeeper {
 public:
  DesignKeeper(const Instance& instance, const SolveArguments& arguments, std::optional<std::filesystem::path> file);
  DesignKeeper(const DesignKeeper&) = delete;
  DesignKeeper& operator=(const DesignKeeper&) = delete;
  ~DesignKeeper() { stop(); }

  /// Any thread may call these two. The bound only goes into the saves.
  void keep(const Design& design);
  void keep_bound(std::optional<double> bound);

  /// Ends the saves.
  void stop();
  [[nodiscard]] bool has_saved() const { return saved_ != nullptr; }
  /// The design, if there is one. It has no bound, since that of a run which has failed is not to be trusted.
  [[nodiscard]] std::optional<Solution> solution();

 private:
  void save_at_intervals(double seconds);
  [[nodiscard]] Solution solution_with(const Design& design) const;

  const Instance& instance_;
  std::chrono::steady_clock::time_point started_;
  std::optional<std::filesystem::path> file_;
  std::mutex mutex_;
  std::condition_variable wake_;
  std::shared_ptr<const Design> best_;
  std::shared_ptr<const Design> saved_;
  std::optional<double> bound_;
  bool stopped_ = false;
  std::thread thread_;
};

/// For a command whose output is not a solution. `job` solves with the options that it is given, and delivers the
/// output. Until it has, the best design is saved beside that output. If it fails, the design stays there.
int with_spare_design(const Instance& instance, const SolveArguments& arguments,
                      const std::function<int(const Options&)>& job);

}  // namespace ndcl::cli
